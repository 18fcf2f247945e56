//! Seeded formulas for testing decision procedures.
