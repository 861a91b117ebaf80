//! xLights' custom models: XML, with the grid in one attribute.
//!
//! `CustomModel` lists every cell, with `,` between columns, `;` between rows and `|` between layers. A cell is empty,
//! or holds an LED's number from 1. Newer files have `CustomModelCompressed` as well or instead, which lists only the
//! cells that are used, as `number,row,column` and perhaps `,layer`, with `;` between them.

use super::Point;
use super::cells::Placements;
use crate::support::diagnostic::Diagnostic;
use roxmltree::{Attribute, Document, Node, ParsingOptions};

const GRID: &str = "CustomModel";
const COMPRESSED: &str = "CustomModelCompressed";
/// Far more XML elements than a model with all its submodels has.
const MAX_NODES: u32 = 100_000;
const EXPORT_HELP: &str = "in xLights' Layout tab, right-click one model and export it as a custom model";

pub fn parse(text: &str) -> Result<Placements, Diagnostic> {
    let xml = text.trim_start();
    let offset = text.len() - xml.len();
    // xLights' layouts may have a DOCTYPE. They never declare entities, which could be expanded without limit.
    let allow_dtd = !xml.contains("<!ENTITY");
    let options = ParsingOptions { nodes_limit: MAX_NODES, allow_dtd, ..ParsingOptions::default() };
    let document = Document::parse_with_options(xml, options)
        .map_err(|error| Diagnostic::error(format!("this is not valid XML: {error}")).help(EXPORT_HELP))?;
    let grids: Vec<Attribute> = document.descendants().filter_map(grid_attribute).collect();
    let [grid] = &grids[..] else {
        let message = format!("this file has {} custom models of xLights, and a map is exactly one", grids.len());
        return Err(Diagnostic::error(message).help(EXPORT_HELP));
    };
    let cells = if grid.name() == COMPRESSED { listed_cells(grid.value()) } else { grid_cells(grid.value()) };
    let cells = cells.map_err(|cell| {
        let name = grid.range_qname();
        Diagnostic::error(format!("`{}` is not a cell of a custom model", cell.chars().take(40).collect::<String>()))
            .at(offset + name.start..offset + name.end)
            .help(EXPORT_HELP)
    })?;
    Ok(Placements::of_cells(1, cells, (1, 1)))
}

fn grid_attribute<'a, 'input>(element: Node<'a, 'input>) -> Option<Attribute<'a, 'input>> {
    let filled = |name: &str| element.attribute_node(name).filter(|attribute| !attribute.value().trim().is_empty());
    filled(COMPRESSED).or_else(|| filled(GRID))
}

/// The error is the text of a bad cell.
fn grid_cells(grid: &str) -> Result<Vec<(usize, Point)>, &str> {
    let mut cells = Vec::new();
    for (layer, rows) in grid.split('|').enumerate() {
        for (row, columns) in rows.split(';').enumerate() {
            for (column, cell) in columns.split(',').map(str::trim).enumerate().filter(|(_, cell)| !cell.is_empty()) {
                // xLights takes 0 and -1 for an empty cell too.
                let number: i32 = cell.parse().map_err(|_| cell)?;
                if number > 0 {
                    cells.push((number as usize - 1, [column as f64, row as f64, layer as f64]));
                }
            }
        }
    }
    Ok(cells)
}

/// The error is the text of a bad cell.
fn listed_cells(list: &str) -> Result<Vec<(usize, Point)>, &str> {
    let cell = |entry: &str| {
        let numbers: Vec<u32> = entry.split(',').map(|number| number.trim().parse().ok()).collect::<Option<_>>()?;
        let (number, cell) = match numbers[..] {
            [number, row, column] => (number, [column, row, 0]),
            [number, row, column, layer] => (number, [column, row, layer]),
            _ => return None,
        };
        Some((number.checked_sub(1)? as usize, cell.map(f64::from)))
    };
    list.split(';').filter(|entry| !entry.trim().is_empty()).map(|entry| cell(entry).ok_or(entry)).collect()
}
