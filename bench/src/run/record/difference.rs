//! Names what sets two runs apart.

use std::collections::BTreeSet;

use serde_json::Value;

use super::RunSettings;
use crate::problems::Settings;

/// A folder of changed inputs would fill the screen.
const MOST_LINES: usize = 10;

/// A line for each setting that differs, or `None`. Each side has a label, such as `now`.
pub(super) fn between(a: (&RunSettings, &str), b: (&RunSettings, &str)) -> Option<String> {
    if a.0 == b.0 {
        return None;
    }
    let (left, right) = (by_name(a.0), by_name(b.0));
    let names: BTreeSet<_> = left.keys().chain(right.keys()).collect();
    let mut lines: Vec<_> = names
        .into_iter()
        .filter(|&name| left.get(name) != right.get(name))
        .map(|name| {
            let [left, right] = [&left, &right].map(|side| show(side.get(name)));
            format!("\n  {name}: {left} {}, {right} {}", a.1, b.1)
        })
        .collect();
    if lines.len() > MOST_LINES {
        let more = lines.drain(MOST_LINES..).count();
        lines.push(format!("\n  and {more} more"));
    }
    Some(lines.concat())
}

/// The settings as one list, spelt as the flags are.
fn by_name(settings: &RunSettings) -> Settings {
    let mut all = settings.selection.clone();
    if let Ok(Value::Object(mut fields)) = serde_json::to_value(settings) {
        fields.remove("selection");
        for (name, value) in fields {
            all.insert(name.replace('_', "-").replace("-ns", " (ns)"), value);
        }
    }
    all
}

fn show(value: Option<&Value>) -> String {
    match value {
        None | Some(Value::Null) => "none".into(),
        Some(Value::String(text)) => text.clone(),
        Some(value) => value.to_string(),
    }
}
