//! Files as people save them, and columns of test data.
