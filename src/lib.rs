//! A ZIP library that opens every archive since PKZIP 0.80.
