//! The wiring as an SVG. The board is on the left, the parts are in a column, and the LEDs and their
//! supply are on the right. No text of the user's goes into it.

use super::{Part, PartKind, Wire, Wiring};
use crate::board::header::Header;
use crate::support::outputs::PICTURE_MARK;

// All lengths are in pixels.
const MARGIN: usize = 20;
const TOP: usize = 64;
/// From one pin, or one terminal, to the next.
const PITCH: usize = 22;
/// From one wire to the next, where they run side by side.
const WIRE_SPACING: usize = 8;
const BOARD_WIDTH: usize = 170;
const PART_WIDTH: usize = 360;
/// A part's title and note.
const PART_HEADER_HEIGHT: usize = 55;
/// From the parts to the supply's rails.
const LEDS_WIDTH: usize = 250;
/// The characters in a line of the cautions.
const LINE_LENGTH: usize = 125;

const INK: &str = "#222";
const POSITIVE: &str = "#d62828";
const COLORS: [&str; 6] = ["#1d70b8", "#2a9d4b", "#e07b00", "#8e44ad", "#00939c", "#b5651d"];

#[derive(Default)]
struct Sheet(String);

impl Sheet {
    fn text(&mut self, (x, y): (usize, usize), style: &str, text: &str) {
        self.0 += &format!("<text x='{x}' y='{}' {style}>{text}</text>\n", y + 4);
    }

    fn rectangle(&mut self, (x, y): (usize, usize), (width, height): (usize, usize), fill: &str) {
        self.0 +=
            &format!("<rect x='{x}' y='{y}' width='{width}' height='{height}' rx='4' fill='{fill}' stroke='#555'/>\n");
    }

    fn dot(&mut self, (x, y): (usize, usize), fill: &str) {
        self.0 += &format!("<circle cx='{x}' cy='{y}' r='4' fill='{fill}'/>\n");
    }

    /// A wire has a pale edge, so that a crossing does not look like a joint.
    fn wire(&mut self, path: &str, color: &str) {
        for (stroke, width) in [("#fff", 5), (color, 2)] {
            self.0 += &format!("<path d='{path}' fill='none' stroke='{stroke}' stroke-width='{width}'/>\n");
        }
    }
}

/// The pins on the board's left and right. Of a board that has more than two rows, only the pins that are in use
/// are drawn.
fn rows(wiring: &Wiring, wires: &[&Wire]) -> [Vec<String>; 2] {
    if let Header::Rows(rows) = wiring.board.header {
        rows.map(|row| row.split(' ').map(String::from).collect())
    } else {
        [Vec::new(), wires.iter().map(|wire| wire.pin.clone()).collect()]
    }
}

fn row_y(row: usize) -> usize {
    TOP + 2 * PITCH + row * PITCH
}

fn draw_board(sheet: &mut Sheet, wiring: &Wiring, rows: &[Vec<String>; 2], left: usize) {
    let middle = left + BOARD_WIDTH / 2;
    sheet.rectangle((left, TOP), (BOARD_WIDTH, row_y(rows[1].len()) - TOP), "#20302a");
    sheet.rectangle((middle - 22, TOP - 10), (44, 24), "#ccc");
    sheet.text((middle, TOP + 2), "text-anchor='middle' font-size='10'", "USB");
    sheet.text((middle, TOP + 26), "text-anchor='middle' fill='#fff' font-weight='bold'", wiring.board.title);
    let sides = [(left, left + 10, "start"), (left + BOARD_WIDTH, left + BOARD_WIDTH - 10, "end")];
    for (names, (x, text_x, anchor)) in rows.iter().zip(sides) {
        for (row, name) in names.iter().enumerate() {
            sheet.dot((x, row_y(row)), "#d4a017");
            sheet.text(
                (text_x, row_y(row)),
                &format!("text-anchor='{anchor}' fill='#fff'"),
                &wiring.board.header.label(name),
            );
        }
    }
}

/// Draws a part, with the LEDs behind it. Gives the heights at which those need power.
fn draw_part(sheet: &mut Sheet, part: &Part, (left, top): (usize, usize), terminals: &[usize]) -> Vec<usize> {
    let (right, mut loads) = (left + PART_WIDTH, Vec::new());
    let fill = if part.kind == PartKind::Supply { "#fdeceb" } else { "#eef2f6" };
    sheet.rectangle((left, top), (PART_WIDTH, PART_HEADER_HEIGHT + part.wires.len() * PITCH - PITCH / 4), fill);
    sheet.text((left + 12, top + 14), "font-weight='bold'", &part.title);
    sheet.text((left + 12, top + 32), "font-size='11' fill='#555'", &part.note);
    for (wire, &y) in part.wires.iter().zip(terminals) {
        sheet.text((left + 12, y), "", &wire.terminal);
        if let Some(remark) = &wire.remark {
            sheet.text((left + 40, y), "font-size='11' font-style='italic'", remark);
        }
        let port_x = if wire.onward.is_some() { right - 50 } else { right - 10 };
        sheet.text((port_x, y), "text-anchor='end' font-size='11' fill='#777'", &wire.port);
        if let Some((output, end)) = &wire.onward {
            sheet.text((right - 10, y), "text-anchor='end'", output);
            sheet.wire(&format!("M{right} {y}h70"), INK);
            sheet.rectangle((right + 12, y - 8), (44, 16), "#f6e7c1");
            sheet.text((right + 34, y), "text-anchor='middle' font-size='10'", "330 Ω");
            sheet.rectangle((right + 70, y - 9), (150, 18), "#fff6b8");
            sheet.text((right + 78, y), "font-size='11'", end);
            loads.push(y);
        }
    }
    loads
}

/// The two rails from the supply, whose terminals are at `supply_y`, to each load.
fn draw_rails(sheet: &mut Sheet, volts: &str, left: usize, supply_y: usize, loads: &[(usize, usize)]) {
    let rails = [
        (LEDS_WIDTH + 16, supply_y, 8, INK, "ground".to_owned()),
        (LEDS_WIDTH, supply_y - 30, 0, POSITIVE, format!("+{volts} V, through a fuse")),
    ];
    for (reach, y, drop, color, label) in rails {
        let (x, highest) = (left + reach, loads.first().map_or(y, |&(_, y)| y + drop - 4));
        sheet.wire(&format!("M{left} {y}H{x}V{highest}"), color);
        sheet.text((left + 12, y - 10), &format!("font-size='11' fill='{color}'"), &label);
        for &(load_x, load_y) in loads {
            sheet.wire(&format!("M{load_x} {}H{x}", load_y + drop - 4), color);
            sheet.dot((x, load_y + drop - 4), color);
        }
    }
}

fn wrapped(text: &str) -> Vec<String> {
    text.split(' ').fold(Vec::new(), |mut lines: Vec<String>, word| {
        match lines.last_mut().filter(|line| line.len() + word.len() < LINE_LENGTH) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
        lines
    })
}

pub fn svg(wiring: &Wiring) -> String {
    let wires: Vec<&Wire> = wiring.parts.iter().flat_map(|part| &part.wires).collect();
    let (rows, mut sheet) = (rows(wiring, &wires), Sheet::default());
    let on_right = |wire: &Wire| rows[1].iter().position(|name| *name == wire.pin);
    // A wire from the left row goes round below the board.
    let mut round: Vec<usize> = wires
        .iter()
        .filter(|wire| on_right(wire).is_none())
        .filter_map(|wire| rows[0].iter().position(|name| *name == wire.pin))
        .collect();
    round.sort_unstable_by(|a, b| b.cmp(a));
    let board_left = MARGIN + WIRE_SPACING * (round.len() + 1);
    let lanes_left = board_left + BOARD_WIDTH + 2 * WIRE_SPACING;
    let parts_left = lanes_left + WIRE_SPACING * (wires.len() + 2);
    let parts_right = parts_left + PART_WIDTH;

    // Terminals lie between the pins' rows, so that no two wires run along one line.
    let (mut top, mut terminals, mut loads) = (TOP, Vec::new(), Vec::new());
    for part in &wiring.parts {
        let ys: Vec<usize> = (0..part.wires.len()).map(|index| top + PART_HEADER_HEIGHT + index * PITCH).collect();
        loads.extend(draw_part(&mut sheet, part, (parts_left, top), &ys).into_iter().map(|y| (parts_right + 220, y)));
        if part.kind == PartKind::Panel {
            loads.push((parts_right, top + PITCH));
        }
        top += (part.wires.len() + 3) * PITCH;
        terminals.extend(ys);
    }
    draw_rails(&mut sheet, &wiring.volts, parts_right, terminals[terminals.len() - 1], &loads);
    let below_board = row_y(rows[1].len()).max(top) + WIRE_SPACING;
    for (index, (wire, y)) in wires.iter().zip(terminals).enumerate() {
        let lane_x = lanes_left + WIRE_SPACING * (wires.len() - 1 - index);
        let start = match (on_right(wire), round.iter().position(|&row| rows[0][row] == wire.pin)) {
            (Some(row), _) => format!("M{} {}", board_left + BOARD_WIDTH, row_y(row)),
            (None, Some(ring)) => {
                format!(
                    "M{board_left} {}h-{}V{}",
                    row_y(round[ring]),
                    WIRE_SPACING * (ring + 2),
                    below_board + WIRE_SPACING * ring
                )
            }
            (None, None) => continue,
        };
        let color = if wire.pin == wiring.board.header.ground() { INK } else { COLORS[index % COLORS.len()] };
        sheet.wire(&format!("{start}H{lane_x}V{y}H{parts_left}"), color);
        sheet.dot((parts_left, y), color);
    }
    draw_board(&mut sheet, wiring, &rows, board_left);
    sheet.text((MARGIN, MARGIN), "font-size='18' font-weight='bold'", &wiring.title);
    let mut y = below_board + WIRE_SPACING * round.len();
    for line in wiring.cautions.iter().flat_map(|caution| wrapped(&format!("• {caution}"))) {
        y += 18;
        sheet.text((MARGIN, y), "", &line);
    }
    let (width, height) = (parts_right + LEDS_WIDTH + 2 * MARGIN, y + MARGIN);
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12' fill='{INK}'>\n<!-- {PICTURE_MARK} -->\n\
         <rect width='{width}' height='{height}' fill='#fff'/>\n{}</svg>\n",
        sheet.0
    )
}
