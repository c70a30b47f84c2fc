//! Colours. One `.tmTheme` file colours both the source and the interface around it.
//!
//! A theme paints its own background, so that it is legible whatever the terminal's colours are.

use std::io::Cursor;

use ratatui::style::{Color, Modifier, Style};
use syntect::highlighting::{self, FontStyle, Highlighter, ThemeSet};
use syntect::parsing::Scope;

const BUILT_IN: [(&str, &str); 2] = [
    ("dark", include_str!("../../themes/dark.tmTheme")),
    ("light", include_str!("../../themes/light.tmTheme")),
];

/// Text that differs from its background by no more brightness than this is hard to read.
const FAINT: f32 = 0.1;

#[derive(Debug, thiserror::Error)]
pub enum ThemeError {
    #[error("there is no theme named {0:?}. The themes are: {known}", known = BUILT_IN.map(|(name, _)| name).join(", "))]
    Unknown(String),
    #[error("the theme cannot be read: {0}")]
    Faulty(#[from] syntect::LoadingError),
}

/// How many colours a terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// The 256 colours of xterm.
    Indexed,
    True,
}

impl Depth {
    fn detect() -> Self {
        match std::env::var("COLORTERM").as_deref() {
            Ok("truecolor" | "24bit") => Self::True,
            _ => Self::Indexed,
        }
    }

    /// The nearest colour that the terminal has.
    pub fn rgb(self, red: u8, green: u8, blue: u8) -> Color {
        match self {
            Self::True => Color::Rgb(red, green, blue),
            Self::Indexed => {
                Color::Indexed(anstyle_lossy::rgb_to_xterm(anstyle::RgbColor(red, green, blue)).0)
            }
        }
    }

    fn color(self, color: highlighting::Color) -> Color {
        self.rgb(color.r, color.g, color.b)
    }
}

pub struct Theme {
    pub depth: Depth,
    pub base: Style,
    pub border: Style,
    /// The focused pane, and keys in hints.
    pub accent: Style,
    pub muted: Style,
    /// The command about to run.
    pub current: Style,
    /// The rest of that command's line.
    pub current_line: Style,
    /// The row under the cursor.
    pub selection: Style,
    pub changed: Style,
    /// The output of the last command.
    pub fresh: Style,
    pub error: Style,
    pub success: Style,
    /// What a search has found.
    pub found: Style,
    scopes: highlighting::Theme,
}

impl Theme {
    /// The theme called `name`, or else the one that suits this terminal.
    pub fn choose(name: Option<&str>) -> Result<Self, ThemeError> {
        let colors = std::env::var("COLORFGBG").unwrap_or_default();
        Self::load(name.unwrap_or(default_name(&colors)), Depth::detect())
    }

    pub fn load(name: &str, depth: Depth) -> Result<Self, ThemeError> {
        let (_, text) = BUILT_IN
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .ok_or_else(|| ThemeError::Unknown(name.to_owned()))?;
        let scopes = ThemeSet::load_from_reader(&mut Cursor::new(text))?;
        let highlighter = Highlighter::new(&scopes);
        let role = |name| convert(&highlighter, Scope::new(name).ok().as_slice(), depth);
        let background =
            |color: Option<_>| color.map_or(Style::new(), |color| Style::new().bg(depth.color(color)));
        Ok(Self {
            depth,
            base: convert(&highlighter, &[], depth).patch(background(scopes.settings.background)),
            border: role("ui.border"),
            accent: role("ui.accent"),
            muted: role("ui.muted"),
            current: role("ui.current"),
            current_line: background(scopes.settings.line_highlight),
            selection: background(scopes.settings.selection),
            changed: role("ui.changed"),
            fresh: background(scopes.settings.selection),
            error: role("ui.error"),
            success: role("ui.success"),
            found: role("ui.match"),
            scopes,
        })
    }

    /// The colours of a program's output. A program cannot know the theme, so text is black or white where
    /// it has chosen only the background, or has chosen a colour that the theme's background would drown.
    pub fn legible(&self, foreground: Option<Color>, background: Option<Color>) -> Style {
        let chosen = Style { fg: foreground, bg: background, ..Style::new() };
        let paper = background.or(self.base.bg).map_or(0.0, brightness);
        let stays = match (foreground, background) {
            (None, Some(_)) => false,
            (Some(ink), None) => (brightness(ink) - paper).abs() > FAINT,
            _ => true,
        };
        let level = if paper < 0.5 { u8::MAX } else { 0 };
        if stays { chosen } else { chosen.fg(self.depth.rgb(level, level, level)) }
    }

    /// A function that gives the style of text within a stack of a grammar's scopes.
    pub fn scope_styles(&self) -> impl Fn(&[Scope]) -> Style {
        let highlighter = Highlighter::new(&self.scopes);
        move |stack| convert(&highlighter, stack, self.depth)
    }
}

/// From 0 for black to 1 for white, by the weights of BT.601.
fn brightness(color: Color) -> f32 {
    let anstyle::RgbColor(red, green, blue) = match color {
        Color::Rgb(red, green, blue) => (red, green, blue).into(),
        Color::Indexed(index) => {
            anstyle_lossy::xterm_to_rgb(index.into(), anstyle_lossy::palette::WIN10_CONSOLE)
        }
        _ => return 0.0,
    };
    (0.299 * f32::from(red) + 0.587 * f32::from(green) + 0.114 * f32::from(blue)) / 255.0
}

fn convert(highlighter: &Highlighter, stack: &[Scope], depth: Depth) -> Style {
    let found = highlighter.style_for_stack(stack);
    [
        (FontStyle::BOLD, Modifier::BOLD),
        (FontStyle::ITALIC, Modifier::ITALIC),
        (FontStyle::UNDERLINE, Modifier::UNDERLINED),
    ]
    .into_iter()
    .filter(|(font, _)| found.font_style.contains(*font))
    .fold(Style::new().fg(depth.color(found.foreground)), |style, (_, modifier)| style.add_modifier(modifier))
}

/// `colors` is `$COLORFGBG`, such as `0;15`. Asking the terminal instead would delay the first frame, and
/// a late answer would arrive as keys.
fn default_name(colors: &str) -> &'static str {
    match colors.rsplit(';').next().and_then(|background| background.parse::<u8>().ok()) {
        Some(7 | 9..=15) => "light",
        _ => "dark",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_follows_the_terminals_background() {
        assert_eq!(["0;15", "0;default;7", "15;0", ""].map(default_name), ["light", "light", "dark", "dark"]);
    }

    #[test]
    fn an_unknown_name_lists_the_known_ones() {
        let error = Theme::load("solar", Depth::True).err().unwrap();
        assert_eq!(error.to_string(), "there is no theme named \"solar\". The themes are: dark, light");
    }

    #[test]
    fn a_programs_colours_are_kept_unless_the_theme_would_drown_them() {
        let light = Theme::load("light", Depth::True).unwrap();
        let [black, red, white] = [0, 1, 15].map(|index| Some(Color::Indexed(index)));
        assert_eq!(light.legible(None, black).fg, Some(Color::Rgb(255, 255, 255)));
        assert_eq!(light.legible(white, None).fg, Some(Color::Rgb(0, 0, 0)));
        assert_eq!(light.legible(red, None).fg, red);
        assert_eq!(light.legible(black, black).fg, black);
    }

    #[test]
    fn backgrounds_stay_apart_without_true_colour() {
        for (name, _) in BUILT_IN {
            let theme = Theme::load(name, Depth::Indexed).unwrap();
            assert!(matches!(theme.base.bg, Some(Color::Indexed(_))));
            assert_ne!(theme.base.bg, theme.current_line.bg, "{name}");
            assert_ne!(theme.base.bg, theme.selection.bg, "{name}");
            assert_ne!(theme.current_line.bg, theme.selection.bg, "{name}");
        }
    }
}
