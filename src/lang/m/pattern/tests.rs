//! Results taken from GT.M V7.0-005.
