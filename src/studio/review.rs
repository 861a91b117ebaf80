//! What is wrong with the whole project, whichever show is chosen, and how much of that is not yet in the saved file.

use super::problems::{self, Problem};
use super::scene::{self, Place, Scene};
use super::workspace::{Snapshot, name_of};
use crate::project::Project;
use crate::support::overlay::normalized;
use anyhow::Result;
use serde::Serialize;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Finding {
    problem: Problem,
    /// The show that has it, if it is not the settings'.
    show: Option<Place>,
    /// The project file does not have it as it is saved.
    is_new: bool,
}

/// `saved` has the project file as it is on the disk, and the same unsaved text for all else. There is none if that file
/// has no unsaved text.
pub fn review(edited: &Snapshot, saved: Option<&Snapshot>) -> Result<Vec<Finding>> {
    let mut findings = findings_in(edited)?;
    if let Some(saved) = saved.filter(|_| !findings.is_empty()) {
        let known = findings_in(saved).unwrap_or_default();
        let shows_with = |all: &[Finding], problem: &Problem| -> Vec<Option<Place>> {
            all.iter().filter(|other| other.problem.is_like(problem)).map(|other| other.show.clone()).collect()
        };
        for index in 0..findings.len() {
            let Finding { problem, show, .. } = &findings[index];
            // A show that has only changed its place has no new problem, so more shows must have it than did.
            let before = shows_with(&known, problem);
            findings[index].is_new = !before.contains(show) && shows_with(&findings, problem).len() > before.len();
        }
    }
    Ok(findings)
}

fn findings_in(snapshot: &Snapshot) -> Result<Vec<Finding>> {
    let (mut settings, Some(family)) = (snapshot.settings()?, snapshot.family()) else { return Ok(Vec::new()) };
    let found = |solo: Option<&Place>| {
        let mut found = problems::of_project(&Scene { solo: solo.cloned(), ..Scene::default() }.project(snapshot));
        problems::locate(snapshot, &mut found);
        found
    };
    let (whole, shows) = (found(None), scene::shows(&settings, family));
    let finding = |problem: Problem, show: Option<&Place>| Finding { problem, show: show.cloned(), is_new: false };
    let has = |show: &Place, problem: &Problem| {
        let mut programs = show.programs(&settings, family).into_iter().flatten();
        problem.path.starts_with(&[show.list.clone(), show.index.to_string()])
            || programs.any(|file| name_of(&normalized(&file)) == problem.file)
    };
    let mut findings = Vec::new();
    for problem in &whole {
        let owners: Vec<&Place> = shows.iter().filter(|show| has(show, problem)).collect();
        findings.extend(owners.is_empty().then(|| finding(problem.clone(), None)));
        findings.extend(owners.into_iter().map(|show| finding(problem.clone(), Some(show))));
    }
    // The first show with an error hides what is wrong with the others, so then each is tried alone.
    if whole.iter().any(|problem| problem.is_error) && Project::without_content(&mut settings).is_ok() {
        for show in &shows {
            let own = found(Some(show));
            findings.retain(|known| known.show.as_ref() != Some(show));
            findings.retain(|known| known.show.is_some() || !own.iter().any(|problem| problem.is_like(&known.problem)));
            findings.extend(own.into_iter().map(|problem| finding(problem, Some(show))));
        }
    }
    Ok(findings)
}
