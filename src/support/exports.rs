//! Tells the files that a Pixelblaze and WLED save by their content, since browsers and people rename them.

use super::diagnostic::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    /// A Pixelblaze's `.epe` file: one pattern, with its code.
    Pattern,
    /// Its `.pbb` file: everything on the device.
    Backup,
    WledPresets,
    WledSettings,
    WledPalette,
}

/// Each is a JSON object with a key of its own.
const KEYS: [(&str, Export); 6] = [
    ("\"sources\"", Export::Pattern),
    ("\"files\"", Export::Backup),
    ("\"seg\"", Export::WledPresets),
    ("\"playlist\"", Export::WledPresets),
    ("\"hw\"", Export::WledSettings),
    ("\"palette\"", Export::WledPalette),
];

impl Export {
    /// The text is not parsed, so a file that is cut short is known too.
    pub fn of(text: &str) -> Option<Export> {
        let members = Some(text.trim_start().strip_prefix('{')?.trim_start()).filter(|rest| rest.starts_with('"'))?;
        let has_key = |key: &str| members.split(key).skip(1).any(|after| after.trim_start().starts_with(':'));
        KEYS.into_iter().find(|(key, _)| has_key(key)).map(|(_, export)| export)
    }

    /// The error where another kind of file was wanted, with what can be brought over.
    pub fn refusal(self) -> Diagnostic {
        let (what, help) = match self {
            Export::Pattern => ("a Pixelblaze's pattern", "it plays on `pixel`, as a show's `effect`"),
            Export::Backup => (
                "a backup of a whole Pixelblaze",
                "on the Pixelblaze, export each pattern from the editor as an .epe file, which plays on `pixel`; and copy \
                 the list of points from its Mapper tab into a file, for `map`",
            ),
            Export::WledPresets => (
                "WLED's presets, whose effects run only in WLED",
                "in a `pixel` project, each preset becomes a `[[show]]`, with an effect from `glowgate effects` and its \
                 colours as `controls`; and each segment goes under `[segments]`, with `leds` for its stop less its \
                 start. WLED's ledmap.json and 2d-gaps.json work as they are, as `map`",
            ),
            Export::WledSettings => (
                "WLED's settings",
                "in a `pixel` project, give its LED outputs as `chip`, `leds` and `order`, and its most current as \
                 `current_limit_ma`",
            ),
            Export::WledPalette => ("one of WLED's palettes", "in a `pixel` project, give it as a show's `palette`"),
        };
        Diagnostic::error(format!("this is {what}")).help(help)
    }
}
