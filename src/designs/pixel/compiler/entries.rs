//! The functions of an effect that the frame loop calls.

use super::bind::Effect;
use super::syntax::{GlobalId, Tree};
use crate::support::diagnostic::{Diagnostic, Report};

const BEFORE_RENDER: &str = "beforeRender";

pub struct Entries {
    pub before_render: Option<GlobalId>,
    pub render: GlobalId,
}

/// The render functions, in the order in which a map of so many dimensions prefers them.
fn render_names(dimensions: usize) -> [&'static str; 3] {
    match dimensions {
        0 => ["render", "render2D", "render3D"],
        2 => ["render2D", "render3D", "render"],
        _ => ["render3D", "render2D", "render"],
    }
}

/// Also warns of a function whose name is an entry's but for its capitals.
pub fn find(tree: &Tree, effect: &Effect, dimensions: usize, report: &mut Report) -> Result<Entries, Diagnostic> {
    let renders = render_names(dimensions);
    let miscapitalised = |entry: &str| effect.globals.names().filter(|name| name.eq_ignore_ascii_case(entry)).min();
    let Some(render) = renders.iter().find_map(|name| effect.globals.global(name)) else {
        let help = match renders.into_iter().find_map(miscapitalised) {
            Some(name) => format!("it has `{name}`, but capitals matter"),
            None => "add one, such as `export function render(index) { rgb(1, 0, 0) }`".to_owned(),
        };
        return Err(Diagnostic::error("this effect has no `render` function").help(help));
    };
    for entry in [BEFORE_RENDER].into_iter().chain(renders).filter(|entry| effect.globals.get(entry).is_none()) {
        let id = miscapitalised(entry).and_then(|name| effect.globals.global(name));
        let unused = id.filter(|id| !effect.referenced.contains(id)).map(|id| &tree.globals[id]);
        if let Some(global) = unused
            && let Some(function) = &global.initial
        {
            let start = function.span.as_ref().map(|span| span.start..span.start);
            let warning = Diagnostic::warning(format!("`{}` is never called", global.name)).at(start);
            report.push(warning.help(format!("did you mean `{entry}`? Capitals matter")));
        }
    }
    Ok(Entries { before_render: effect.globals.global(BEFORE_RENDER), render })
}
