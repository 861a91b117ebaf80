//! Lets in only the page that the studio's own address opens.

use super::http::{RequestHead, Response, status};
use sha2::{Digest, Sha256};

const HOST_NAMES: [&str; 2] = ["127.0.0.1", "localhost"];

pub struct Guard {
    port: u16,
    secret: String,
}

impl Guard {
    pub fn new(port: u16) -> Guard {
        Guard { port, secret: format!("{:032x}", rand::random::<u128>()) }
    }

    pub fn address(&self) -> String {
        format!("http://{}:{}/{}/", HOST_NAMES[0], self.port, self.secret)
    }

    /// Gives what follows the secret in the path.
    pub fn admit<'a>(&self, head: &'a RequestHead) -> Result<&'a str, Response> {
        // Any other host name means DNS rebinding: a site has pointed its own name at this computer.
        let hosts = head.header("host");
        if !HOST_NAMES.iter().any(|name| hosts == [format!("{name}:{}", self.port)]) {
            return Err(Response::error(status::FORBIDDEN, "The studio answers only at its own address."));
        }
        let origins = head.header("origin");
        if origins != [format!("http://{}", hosts[0])] && !(origins.is_empty() && head.method == "GET") {
            return Err(Response::error(status::FORBIDDEN, "The studio answers only its own page."));
        }
        let (secret, rest) = head.path.strip_prefix('/').and_then(|path| path.split_once('/')).unwrap_or_default();
        // Digests are compared in place of the secrets, so that the time taken gives nothing away.
        if Sha256::digest(secret) != Sha256::digest(&self.secret) {
            return Err(Response::error(
                status::FORBIDDEN,
                "Open the whole address that `glowgate studio` printed; it is new each time.",
            ));
        }
        Ok(rest)
    }
}
