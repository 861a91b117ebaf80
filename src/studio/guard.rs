//! Lets in only the page that the studio's own address opens.

use super::http::{Head, Response};
use sha2::{Digest, Sha256};

const NAMES: [&str; 2] = ["127.0.0.1", "localhost"];

pub struct Guard {
    port: u16,
    secret: String,
}

impl Guard {
    pub fn new(port: u16) -> Guard {
        Guard { port, secret: format!("{:032x}", rand::random::<u128>()) }
    }

    pub fn address(&self) -> String {
        format!("http://{}:{}/{}/", NAMES[0], self.port, self.secret)
    }

    /// Gives what follows the secret in the path.
    pub fn admit<'a>(&self, head: &'a Head) -> Result<&'a str, Response> {
        // Another name is a site that has pointed its own at this computer.
        let hosts = head.header("host");
        if !NAMES.iter().any(|name| hosts == [format!("{name}:{}", self.port)]) {
            return Err(Response::refusal(403, "The studio answers only at its own address."));
        }
        let origins = head.header("origin");
        if origins != [format!("http://{}", hosts[0])] && !(origins.is_empty() && head.method == "GET") {
            return Err(Response::refusal(403, "The studio answers only its own page."));
        }
        let (secret, rest) = head.path.strip_prefix('/').and_then(|path| path.split_once('/')).unwrap_or_default();
        // The time that it takes to compare digests tells nothing of the secret.
        if Sha256::digest(secret) != Sha256::digest(&self.secret) {
            return Err(Response::refusal(
                403,
                "Open the whole address that `glowgate studio` printed; it is new each time.",
            ));
        }
        Ok(rest)
    }
}
