//! Certificates and `liel check`.
