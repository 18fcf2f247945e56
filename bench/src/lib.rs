//! Test and measure decision procedures for intuitionistic epistemic logic.
