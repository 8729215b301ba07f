//! Dimensions, the unit table and the formatting of quantities.
