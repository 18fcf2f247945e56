//! JSON with one step, subformula or relation to a line.

use std::io::{Result, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// Lists and objects nested deeper than this stay on one line.
const MULTI_LINE_DEPTH: usize = 2;

pub(super) fn to_string(value: &impl Serialize) -> String {
    let mut serializer = Serializer::with_formatter(Vec::new(), Layout { depth: 0 });
    let written = value.serialize(&mut serializer);
    written.expect("every key is a string, and the writer is memory");
    String::from_utf8(serializer.into_inner()).expect("JSON is UTF-8") + "\n"
}

struct Layout {
    depth: usize,
}

impl Layout {
    fn open(&mut self, out: &mut (impl Write + ?Sized), bracket: char) -> Result<()> {
        self.depth += 1;
        write!(out, "{bracket}")
    }

    fn item(&self, out: &mut (impl Write + ?Sized), first: bool) -> Result<()> {
        let comma = if first { "" } else { "," };
        match self.depth {
            ..=MULTI_LINE_DEPTH => write!(out, "{comma}\n{}", "  ".repeat(self.depth)),
            _ if first => Ok(()),
            _ => write!(out, ", "),
        }
    }

    fn close(&mut self, out: &mut (impl Write + ?Sized), bracket: char) -> Result<()> {
        self.depth -= 1;
        if self.depth < MULTI_LINE_DEPTH {
            self.item(out, true)?;
        }
        write!(out, "{bracket}")
    }
}

impl Formatter for Layout {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.open(out, '[')
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.item(out, first)
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.close(out, ']')
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.open(out, '{')
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> Result<()> {
        self.item(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        write!(out, ": ")
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> Result<()> {
        self.close(out, '}')
    }
}
