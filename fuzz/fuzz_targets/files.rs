//! Any bytes, as any kind of problem file, give messages or formulas that the workers can parse.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    liel::read_as_every_kind(bytes);
});
