mod fits;
mod tables;
