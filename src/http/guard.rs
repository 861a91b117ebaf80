//! Lets in only those who have the secret, and no other site's page.

use super::{Response, StatusCode};
use hyper::Method;
use hyper::header::{HOST, HeaderName, ORIGIN};
use hyper::http::request::Parts;
use hyper::http::uri::Authority;
use sha2::{Digest, Sha256};
use std::net::IpAddr;

const LOOPBACK_NAMES: [&str; 2] = ["127.0.0.1", "localhost"];
/// Nobody can register a name that ends so.
const HOME_DOMAINS: [&str; 5] = [".local", ".lan", ".home", ".home.arpa", ".internal"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    /// The site's own page, on this computer.
    OwnPage,
    /// That page and scripts, on any computer that can reach this one.
    HomeNetwork,
}

pub struct Guard {
    pub audience: Audience,
    pub port: u16,
    pub secret: String,
}

pub fn new_secret() -> String {
    format!("{:032x}", rand::random::<u128>())
}

impl Guard {
    /// Any other name means DNS rebinding: a site has pointed its own name at this computer.
    fn is_own(&self, host: &str) -> bool {
        let Ok(authority) = host.parse::<Authority>() else { return false };
        let name = authority.host().trim_matches(['[', ']']).to_lowercase();
        match self.audience {
            Audience::OwnPage => LOOPBACK_NAMES.contains(&name.as_str()) && authority.port_u16() == Some(self.port),
            Audience::HomeNetwork => {
                name.parse::<IpAddr>().is_ok()
                    || !name.contains('.')
                    || HOME_DOMAINS.iter().any(|domain| name.ends_with(domain))
            }
        }
    }

    /// Gives what follows the secret in the path.
    pub fn admit(&self, head: &Parts) -> Result<String, Response> {
        let refuse = |why: &str| Err(Response::error(StatusCode::FORBIDDEN, why));
        let values = |name: HeaderName| -> Vec<&str> {
            head.headers.get_all(name).iter().map(|value| value.to_str().unwrap_or_default()).collect()
        };
        let (hosts, origins) = (values(HOST), values(ORIGIN));
        if !matches!(hosts[..], [host] if self.is_own(host)) {
            return refuse("Glowgate answers only at the address that it printed.");
        }
        // A browser always says where a POST comes from, and a script does not.
        let may_lack_origin = head.method == Method::GET || self.audience == Audience::HomeNetwork;
        if origins != [format!("http://{}", hosts[0])] && !(origins.is_empty() && may_lack_origin) {
            return refuse("Glowgate answers no other site's page.");
        }
        let (secret, rest) =
            head.uri.path().strip_prefix('/').and_then(|path| path.split_once('/')).unwrap_or_default();
        // Digests are compared in place of the secrets, so that the time taken gives nothing away.
        if Sha256::digest(secret) != Sha256::digest(&self.secret) {
            return refuse("Open the whole address that Glowgate printed as it last started.");
        }
        Ok(rest.to_owned())
    }
}
