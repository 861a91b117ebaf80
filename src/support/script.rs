//! Stand-ins for programs, for the tests of every layer.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Writes a shell script that can be run.
pub fn write_script(path: &Path, commands: &str) {
    std::fs::write(path, format!("#!/bin/sh\n{commands}\n")).unwrap();
    std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
}
