//! Takes over the terminal, and gives it back.

use crate::preview::Input;
use crate::preview::terminal::ColorDepth;
use anyhow::Result;
use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::{cursor, execute, queue, terminal};
use std::io::{IsTerminal, Write, stdout};
use std::time::Duration;

/// Columns and rows, where the output is not a terminal.
const DEFAULT_SIZE: (u16, u16) = (80, 24);

pub enum Keystroke {
    Show(Input),
    Restart,
    Quit,
}

pub fn color_depth() -> ColorDepth {
    let variable = |name: &str| std::env::var(name).unwrap_or_default();
    if !stdout().is_terminal() || !variable("NO_COLOR").is_empty() {
        ColorDepth::None
    } else if ["truecolor", "24bit"].contains(&variable("COLORTERM").as_str()) || cfg!(windows) {
        ColorDepth::Full
    } else {
        ColorDepth::Indexed
    }
}

/// The terminal's columns and rows.
pub fn size() -> (u16, u16) {
    terminal::size()
        .ok()
        .filter(|&(columns, rows)| columns > 0 && rows > 0 && stdout().is_terminal())
        .unwrap_or(DEFAULT_SIZE)
}

pub struct Screen;

impl Screen {
    pub fn open() -> Result<Screen> {
        terminal::enable_raw_mode()?;
        execute!(stdout(), terminal::EnterAlternateScreen, terminal::DisableLineWrap, cursor::Hide)?;
        Ok(Screen)
    }

    pub fn draw(&self, lines: &[String]) -> Result<()> {
        let mut frame = Vec::new();
        for (row, line) in (0..size().1).zip(lines) {
            queue!(
                frame,
                cursor::MoveTo(0, row),
                crossterm::style::Print(line),
                terminal::Clear(terminal::ClearType::UntilNewLine)
            )?;
        }
        queue!(frame, terminal::Clear(terminal::ClearType::FromCursorDown))?;
        stdout().write_all(&frame)?;
        Ok(stdout().flush()?)
    }

    /// Waits up to `timeout` for a key to be pressed.
    pub fn key(&self, timeout: Duration) -> Result<Option<Keystroke>> {
        if !event::poll(timeout)? {
            return Ok(None);
        }
        let key = match event::read()? {
            Event::Key(key) if key.kind != KeyEventKind::Release => key,
            _ => return Ok(None),
        };
        Ok(match key.code {
            KeyCode::Char('c') if key.modifiers.contains(KeyModifiers::CONTROL) => Some(Keystroke::Quit),
            KeyCode::Char('q' | 'Q') | KeyCode::Esc => Some(Keystroke::Quit),
            KeyCode::Char('r' | 'R') => Some(Keystroke::Restart),
            KeyCode::Char('p' | 'P' | ' ') => Some(Keystroke::Show(Input::Pattern)),
            KeyCode::Char('b' | 'B') => Some(Keystroke::Show(Input::Brightness)),
            KeyCode::Char(',' | '<') => Some(Keystroke::Show(Input::Turn(-1))),
            KeyCode::Char('.' | '>') => Some(Keystroke::Show(Input::Turn(1))),
            KeyCode::Left => Some(Keystroke::Show(Input::Arrow(-1, 0))),
            KeyCode::Right => Some(Keystroke::Show(Input::Arrow(1, 0))),
            KeyCode::Up => Some(Keystroke::Show(Input::Arrow(0, -1))),
            KeyCode::Down => Some(Keystroke::Show(Input::Arrow(0, 1))),
            _ => None,
        })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        let _ = execute!(stdout(), cursor::Show, terminal::EnableLineWrap, terminal::LeaveAlternateScreen);
        let _ = terminal::disable_raw_mode();
    }
}
