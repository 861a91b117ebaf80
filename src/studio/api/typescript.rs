//! Makes the page's types, `web/server.d.ts`, from those of the requests and the replies.

use std::collections::BTreeMap;
use ts_rs::{Config, TS, TypeVisitor};

pub struct Declarations {
    config: Config,
    /// Each type's declaration, by its name.
    types: BTreeMap<String, String>,
    actions: String,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Numbers, lists and the like have no declaration.
        if T::output_path().is_some() {
            let declaration = T::docs().unwrap_or_default() + &T::decl(&self.config);
            if self.types.insert(T::ident(&self.config), declaration).is_none() {
                T::visit_dependencies(self);
            }
        }
        T::visit_generics(self);
    }
}

impl Declarations {
    pub fn add_action<Request: TS + 'static, Reply: TS + 'static>(&mut self, name: &str) {
        self.visit::<Request>();
        self.visit::<Reply>();
        let (request, reply) = (Request::name(&self.config), Reply::name(&self.config));
        self.actions += &format!("  {name}: {{ request: {request}; reply: {reply} }};\n");
    }
}

/// `make types` runs this with `WRITE_TYPES` set.
#[test]
fn the_pages_types_are_the_servers() {
    let config = Config::new().with_large_int("number");
    let mut declarations = Declarations { config, types: BTreeMap::new(), actions: String::new() };
    super::declare(&mut declarations);
    let types: String = declarations.types.values().map(|declaration| format!("{declaration}\n\n")).collect();
    let heading = "// The server's actions, with their requests and replies. `make types` writes this from the Rust.";
    let wanted = format!("{heading}\n\n{types}interface Actions {{\n{}}}\n", declarations.actions);
    let wanted: String = wanted.lines().map(|line| line.trim_end().to_owned() + "\n").collect();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/src/studio/web/server.d.ts");
    if std::env::var_os("WRITE_TYPES").is_some() {
        std::fs::write(path, &wanted).unwrap();
    }
    let found = std::fs::read_to_string(path).unwrap_or_default();
    assert!(found.lines().eq(wanted.lines()), "{path} is out of date; run `make types`");
}
