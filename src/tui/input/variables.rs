//! The commands of the Variables pane.

use super::{Flow, commands, overlay};
use crate::debugger::{Criterion, Request, TreeMove, TreeResult, TreeTask};
use crate::present::{Confirmation, Problem};
use crate::target::{Edit, Nodes, Path};
use crate::tui::keys::{Action, Copied, TreeAction};
use crate::tui::state::{Detail, Errand, Notice, Overlay, Pane, Purpose, Tone, Workbench};
use crate::tui::text::{counted, fit};
use crate::value::Subscript;

/// A longer value is not offered for editing, since the language takes no line that long.
const LONGEST_EDITED: usize = 8000;
/// The columns that a message gives to a reference.
const NAMED: usize = 48;

type Done = Result<(), Problem>;

pub fn navigate(bench: &mut Workbench, action: Action) {
    let (pane, variables) = (&mut bench.variables, bench.session.debugger.variables());
    match action {
        Action::Move(motion) => pane.shift(variables, motion),
        Action::Left => pane.tree.navigate(variables, TreeMove::Close),
        Action::Right => pane.tree.navigate(variables, TreeMove::Open),
        Action::Choose => tell(bench, choose),
        Action::Delete => tell(bench, kill),
        _ => {}
    }
}

pub fn act(bench: &mut Workbench, action: TreeAction, argument: &str) -> Flow {
    (bench.is_on_trail, bench.notice) = (false, None);
    bench.focus_on(Pane::Variables);
    tell(bench, |bench| {
        let (tree, variables) = (&mut bench.variables.tree, bench.session.debugger.variables());
        match action {
            TreeAction::Filter if argument.is_empty() => overlay::open_prompt(bench, Purpose::Filter),
            TreeAction::Filter => return filter(bench, argument),
            TreeAction::Changed if tree.criterion() == Some(&Criterion::Changed) => {
                tree.clear_filter(variables)
            }
            TreeAction::Changed => tree.set_filter(variables, Criterion::Changed)?,
            TreeAction::Change(direction) if tree.go_to_change(variables, direction) => {}
            TreeAction::Change(_) => {
                bench.notice = Some(Notice::plain("The last command changed nothing further that way."))
            }
            TreeAction::Pin => {
                let (path, reference) = selected(bench)?;
                let is_pinned = bench.variables.tree.toggle_pin(&path, reference);
                bench.notice =
                    is_pinned.then(|| Notice::plain("Pinned. p on it again unpins it, and P unpins all."));
            }
            TreeAction::UnpinAll => tree.unpin_all(),
            TreeAction::Count => {
                let (path, name) = selected_row(bench)?;
                start(bench, TreeTask::count(&path), Errand::Count(name));
            }
            TreeAction::Add if argument.is_empty() => offer_addition(bench),
            TreeAction::Add => return add(bench, argument),
            TreeAction::Copy(what) => return copy(bench, what),
        }
        Ok(())
    });
    Flow::Stay
}

/// Shows the refusal, if `act` ends in one.
pub fn tell(bench: &mut Workbench, act: impl FnOnce(&mut Workbench) -> Done) {
    if let Err(refusal) = act(bench) {
        bench.notice = Some(Notice::error(refusal));
    }
}

/// Goes to a reference, or else looks for text.
pub fn search(bench: &mut Workbench, text: &str) -> Done {
    let (tree, variables) = (&mut bench.variables.tree, bench.session.debugger.variables());
    let nodes = tree.nodes(variables);
    bench.notice = None;
    let Some(path) = nodes.locate(text)? else {
        let chore = tree.search(variables, text);
        drop(nodes);
        start(bench, chore, Errand::Search(text.into()));
        return Ok(());
    };
    tree.reveal(variables, &path);
    if nodes.entry(&path).is_none() {
        bench.notice =
            Some(Notice::plain(format!("There is no node at {}. This is the nearest.", fit(text, NAMED))));
    }
    Ok(())
}

/// Empty text ends the filter.
pub fn filter(bench: &mut Workbench, text: &str) -> Done {
    let (tree, variables) = (&mut bench.variables.tree, bench.session.debugger.variables());
    bench.notice = None;
    if text.is_empty() {
        tree.clear_filter(variables);
        return Ok(());
    }
    tree.set_filter(variables, Criterion::Typed(text.into()))?;
    work(bench)
}

/// Lets the background work have one slice of time, and shows what has come of it.
pub fn work(bench: &mut Workbench) -> Done {
    let variables = bench.session.debugger.variables();
    let Some((outcome, errand)) = bench.variables.work(variables)? else { return Ok(()) };
    let said = match (outcome, errand) {
        (TreeResult::Found(Some(path)), Errand::Search(text)) => {
            bench.variables.tree.reveal(variables, &path);
            format!("Found `{text}`. / Enter finds the next.")
        }
        (_, Errand::Search(text)) => {
            return Err(Problem(format!("No other node in the open branches has `{text}`.")));
        }
        (TreeResult::Counted(0 | 1), Errand::Kill { reference, code }) => {
            run(bench, code, format!("Killed {}.", fit(&reference, NAMED)));
            return Ok(());
        }
        (TreeResult::Counted(count), Errand::Kill { reference, code }) => {
            let situation = format!(
                "This kills {} at and below {}. U undoes it.",
                counted(count, "node"),
                fit(&reference, NAMED)
            );
            let question = Confirmation::yes(situation.clone(), "kill them", Request::Exec(code));
            bench.overlay = Some(Overlay::Question(question));
            return Err(Problem(situation));
        }
        (TreeResult::Counted(count), Errand::Count(name)) => {
            format!("{} has {} with a value.", fit(&name, NAMED), counted(count, "node"))
        }
        (TreeResult::Listed { text, nodes }, Errand::Copy(name)) => {
            bench.copied = Some(text);
            format!("Copied {} of {}.", counted(nodes, "node"), fit(&name, NAMED))
        }
        _ => return Ok(()),
    };
    bench.notice = Some(Notice::plain(said));
    Ok(())
}

/// Opens a prompt with the selected value in it.
pub fn offer_edit(bench: &mut Workbench) -> Done {
    let (path, reference) = selected(bench)?;
    let nodes = nodes(bench);
    // A node that cannot be changed says so now, and not after the typing.
    nodes.code(Edit::Set { path: &path, expression: "" })?;
    let value = nodes.value(&path).ok().flatten().filter(|value| value.as_object().is_none());
    let literal = value.map(|value| nodes.literal(&value)).filter(|text| text.len() <= LONGEST_EDITED);
    drop(nodes);
    overlay::open_prompt_with(bench, Purpose::Value { path, reference }, &literal.unwrap_or_default());
    Ok(())
}

pub fn set(bench: &mut Workbench, path: &Path, expression: &str) -> Done {
    let code = nodes(bench).code(Edit::Set { path, expression })?;
    run(bench, code, "Set.".into());
    Ok(())
}

pub fn add(bench: &mut Workbench, assignment: &str) -> Done {
    let code = nodes(bench).code(Edit::Add(assignment))?;
    // Its subscripts are worked out before it runs. Any `=` may be the one that ends the reference.
    let located =
        assignment.match_indices('=').find_map(|(at, _)| nodes(bench).locate(&assignment[..at]).ok()?);
    let is_done = run(bench, code, "Set.".into());
    let variables = bench.session.debugger.variables();
    if let Some(path) = located.filter(|path| is_done && nodes(bench).entry(path).is_some()) {
        bench.variables.tree.reveal(variables, &path);
    }
    Ok(())
}

/// Shows a value in full. `delimiter` is as the user typed it.
pub fn show_detail(bench: &mut Workbench, path: Vec<Subscript>, delimiter: Option<&str>) -> Done {
    let nodes = nodes(bench);
    let value = nodes.value(&path)?.ok_or_else(|| Problem("This node has no value.".into()))?;
    let name = nodes.reference(&path).or_else(|| nodes.entry(&path).map(|entry| entry.name));
    let detail = Detail::new(path, name.unwrap_or_default(), nodes.decode(&value, delimiter));
    drop(nodes);
    (bench.overlay, bench.notice) = (Some(Overlay::Detail(Box::new(detail))), None);
    Ok(())
}

pub fn copy(bench: &mut Workbench, what: Copied) -> Done {
    let (text, said) = match what {
        Copied::Subtree => {
            let (path, name) = selected_row(bench)?;
            start(bench, TreeTask::list(&path), Errand::Copy(name));
            return Ok(());
        }
        Copied::Reference => {
            (selected(bench)?.1, "Copied the reference. y copies the value, and Ctrl-Y the subtree.")
        }
        Copied::Value => {
            let (nodes, none) = (nodes(bench), || {
                Problem("This row has no value. Y copies its reference, and Ctrl-Y its subtree.".into())
            });
            let value = nodes.value(&selected_row(bench)?.0)?.ok_or_else(none)?;
            (nodes.literal(&value), "Copied the value. Y copies the reference, and Ctrl-Y the subtree.")
        }
    };
    (bench.copied, bench.notice) = (Some(text), Some(Notice::plain(said)));
    Ok(())
}

/// A value opens in full. A row with none, or with an object, folds.
fn choose(bench: &mut Workbench) -> Done {
    let variables = bench.session.debugger.variables();
    let Some(path) = bench.variables.tree.selection(variables) else { return Ok(()) };
    let value = nodes(bench).value(&path)?;
    if value.is_some_and(|value| value.as_object().is_none()) {
        return show_detail(bench, path, None);
    }
    bench.variables.tree.navigate(variables, TreeMove::Toggle);
    Ok(())
}

fn kill(bench: &mut Workbench) -> Done {
    let (path, reference) = selected(bench)?;
    let code = nodes(bench).code(Edit::Kill(&path))?;
    start(bench, TreeTask::count(&path), Errand::Kill { reference, code });
    Ok(())
}

/// The prompt starts with a sibling of the selection, or with a child if the selection has no value.
fn offer_addition(bench: &mut Workbench) {
    let parent = |(path, _): (Vec<Subscript>, String)| {
        let nodes = nodes(bench);
        let is_leaf = path.len() > 2 && nodes.entry(&path).is_some_and(|entry| !entry.has_children);
        nodes.reference(&path[..path.len() - usize::from(is_leaf)])
    };
    let opened =
        |parent: String| parent.strip_suffix(')').map_or(format!("{parent}("), |rest| format!("{rest},"));
    let start = selected(bench).ok().and_then(parent).map(opened);
    overlay::open_prompt_with(bench, Purpose::Addition, &start.unwrap_or_default());
}

/// A small chore is done before the next frame.
fn start(bench: &mut Workbench, chore: TreeTask, errand: Errand) {
    bench.variables.chore = Some((chore, errand));
    tell(bench, work);
}

/// Says whether the code has run without an error.
fn run(bench: &mut Workbench, code: String, said: String) -> bool {
    commands::perform(bench, Request::Exec(code), "edit");
    bench.is_paused() && bench.notice.get_or_insert(Notice::plain(said + " U undoes it.")).tone != Tone::Error
}

fn nodes(bench: &Workbench) -> Box<dyn Nodes + '_> {
    bench.variables.tree.nodes(bench.debugger().variables())
}

/// The selected node, and its reference.
fn selected(bench: &Workbench) -> Result<(Vec<Subscript>, String), Problem> {
    let path = bench.variables.tree.selection(bench.debugger().variables());
    path.zip(bench.selected_reference()).ok_or_else(|| Problem("Select a variable or a node first.".into()))
}

/// The selected row, which may be a branch, and its name.
fn selected_row(bench: &Workbench) -> Result<(Vec<Subscript>, String), Problem> {
    selected(bench).or_else(|refusal| {
        let path = bench.variables.tree.selection(bench.debugger().variables());
        path.and_then(|path| nodes(bench).entry(&path).map(|entry| (path, entry.name))).ok_or(refusal)
    })
}
