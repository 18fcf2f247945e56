//! Any text is a certificate that holds, or gives a message.

#![no_main]

libfuzzer_sys::fuzz_target!(|json: &str| {
    if let Err(error) = liel::check_certificate(json) {
        assert!(!error.to_string().is_empty());
    }
});
