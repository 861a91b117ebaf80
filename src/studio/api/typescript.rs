//! Makes the page's types, `web/server.d.ts`, from those of the requests and the replies.

use std::collections::BTreeMap;
use std::path::Path;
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

    pub fn new() -> Declarations {
        Declarations { config: Config::new().with_large_int("number"), types: BTreeMap::new(), actions: String::new() }
    }

    /// Fails unless a file of the project has them. `make types` sets `WRITE_TYPES`, which writes it first.
    pub fn check(&self, file: &str, subject: &str) {
        let mut parts = vec![format!("// {subject} `make types` writes this from the Rust.")];
        parts.extend(self.types.values().cloned());
        parts.extend((!self.actions.is_empty()).then(|| format!("interface Actions {{\n{}}}", self.actions)));
        let wanted: String = parts.join("\n\n").lines().map(|line| line.trim_end().to_owned() + "\n").collect();
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(file);
        if std::env::var_os("WRITE_TYPES").is_some() {
            std::fs::write(&path, &wanted).unwrap();
        }
        let found = std::fs::read_to_string(path).unwrap_or_default();
        assert!(found.lines().eq(wanted.lines()), "{file} is out of date; run `make types`");
    }
}

#[test]
fn the_pages_types_are_the_servers() {
    let mut declarations = Declarations::new();
    super::declare(&mut declarations);
    declarations.check("src/studio/web/server.d.ts", "The server's actions, with their requests and replies.");
}
