//! The examples in the README and in `docs` do what they say. So does the map of the code.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{CONFIG, Folder};
use crate::user::User;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_below(folder: &Path) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_below(&path) } else { vec![path] }).collect()
}

fn page(name: &str) -> String {
    fs::read_to_string(root().join("docs").join(name)).unwrap()
}

/// The text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = &str> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap().1)
}

#[track_caller]
fn example(name: &str, part: &str) -> String {
    blocks(&page(name)).find(|block| block.contains(part)).unwrap().to_owned()
}

/// `INSTA_UPDATE=always` draws it anew, as it does the snapshots.
#[test]
fn the_readme_pictures_the_present_screen() {
    let (folder, mut user) = (Folder::new(), User::in_demo((104, 28)));
    user.press(&"s".repeat(15));
    user.press(&format!(":svg {}<Enter>", folder.path().join("s.svg").display()));
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        fs::copy(folder.path().join("s.svg"), root().join("docs/screen.svg")).unwrap();
    }
    assert!(
        page("screen.svg") == folder.read("s.svg"),
        "run `INSTA_UPDATE=always cargo test --test suite readme`"
    );
}

#[test]
fn every_page_is_listed_and_every_link_leads_somewhere() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    let anchor = |heading: &str| {
        heading.to_lowercase().replace(' ', "-").replace(|it: char| !it.is_alphanumeric() && it != '-', "")
    };
    let mut pages = files_below(&root().join("docs"));
    pages
        .iter()
        .for_each(|path| assert!(readme.contains(&*path.file_name().unwrap().to_string_lossy()), "{path:?}"));
    pages.push(root().join("README.md"));
    for path in pages {
        let text = fs::read_to_string(&path).unwrap();
        let prose: String = text.split('`').step_by(2).collect();
        let links = prose.split("](").skip(1).map(|rest| rest.split(')').next().unwrap());
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let other = if file.is_empty() {
                Ok(text.clone())
            } else {
                fs::read_to_string(path.with_file_name(file))
            };
            let has_it = |other: &String| {
                other
                    .lines()
                    .filter_map(|it| it.strip_prefix('#'))
                    .any(|it| anchor(it.trim_start_matches(['#', ' '])) == wanted)
            };
            assert!(other.is_ok_and(|other| wanted.is_empty() || has_it(&other)), "{path:?}: {link}");
        }
    }
}

/// A call may be followed by what it does, after two spaces. One with a placeholder in it is no example.
#[cfg(unix)]
#[test]
fn every_call_works() {
    let folder = Folder::new()
        .with("orders.m", " quit")
        .with("routines/a.m", " quit")
        .with("build.com", "$link:\n$ exit")
        .with("report.sqr", "begin-program\nend-program")
        .with("reports/a.sqr", "begin-program\nend-program")
        .with("patients.zwr", "^ord(1042)=1\n^DIC=1\n");
    assert_eq!(folder.shell("gzip -k patients.zwr && zstep globals import patients.zwr", "").status, Some(0));
    let pages = files_below(&root().join("docs")).into_iter().chain([root().join("README.md")]);
    let text: String = pages.map(|path| fs::read_to_string(path).unwrap()).collect();
    let lines = blocks(&text).flat_map(str::lines).map(|line| line.split("  ").next().unwrap());
    let is_call = |line: &&str| line.starts_with("zstep") || line.starts_with("gunzip");
    let calls: Vec<_> = lines
        .filter(is_call)
        .filter(|line| !["[", "…", "SHELL", "record file"].iter().any(|it| line.contains(it)))
        .collect();
    assert!(calls.len() > 15);
    for call in calls {
        let ended = folder.shell(call, "");
        let is_unsolved = call.ends_with("--test") && ended.status == Some(1);
        assert!(
            ended.status == Some(0) || is_unsolved || ended.stderr.contains("needs a terminal"),
            "{call}: {ended:?}"
        );
    }
}

#[cfg(unix)]
#[test]
fn the_script_prints_what_is_shown() {
    let transcript = example("command-line.md", "$ printf");
    let (call, output) = transcript[2..].split_once('\n').unwrap();
    let folder = Folder::new().with("greet.m", &example("command-line.md", "greet read"));
    assert_eq!(folder.shell(call, "").text(), output);
}

#[test]
fn the_walk_from_a_crash_to_its_cause_ends_with_the_average() {
    let text = page("going-back.md");
    let rows = text.lines().skip_while(|line| !line.starts_with("| `c`")).take_while(|line| !line.is_empty());
    let commands: String = rows.map(|row| row.split(" | ").nth(1).unwrap().replace('`', "") + "\n").collect();
    let folder = Folder::new().with("avg.m", &example("going-back.md", "avg set"));
    let output = folder.run("--scratch --script - avg.m", &(commands + "screen\n")).text();
    assert!(output.contains("DIVZERO") && output.ends_with("\n5\n"), "{output}");
}

#[test]
fn the_debuggers_commands_are_taken() {
    for line in example("debugger.md", "break total").lines() {
        let command = line.split("  ").next().unwrap();
        assert!(command.parse::<zstep::present::Command>().is_ok(), "{command}");
    }
    let mending = example("debugger.md", "exec set by");
    let commands: String =
        mending.lines().map(|line| line.split("  ").next().unwrap().to_owned() + "\n").collect();
    let folder = Folder::new().with("demo.m", " set a=6,by=0 do half quit\nhalf write a/by quit\n");
    let output = folder.run("--scratch --script - demo.m", &(commands + "screen\n")).text();
    assert!(
        output.contains("half^demo  step 4  write a/by  [error: ") && output.ends_with("\n3\n"),
        "{output}"
    );
}

#[test]
fn the_explanation_is_the_one_given() {
    let shown = example("learning.md", "From left to right");
    let folder =
        Folder::new().with("t.m", &format!(" set a=3,^stock(7,2)=5\n {}", shown.lines().next().unwrap()));
    let output = folder.run("--scratch --script - t.m", "step\nexplain\n").text();
    assert!(output.ends_with(&shown), "{output}");
}

#[test]
fn the_config_the_lesson_and_the_fragments_are_sound() {
    let fields = "let $name = 'bolt'\nlet $flag = 'Y'\n";
    let folder = Folder::new()
        .with(CONFIG, &example("config.md", "[keys]"))
        .with("serve.m", &(example("devices.md", "detach=") + "serve quit\n"))
        .with("w.sqr", &format!("begin-program\n{fields}{}end-program\n", example("sqr.md", "stock.dat")));
    folder.run("learn --new course", "");
    let folder = folder.with("course/01-double/lesson.md", &example("workshop.md", "[[check]]"));
    let twice = folder.read("course/01-double/solution/double.m") + "twice(n) quit n*2\n";
    let folder = folder.with("course/01-double/solution/double.m", &twice);
    for call in ["check serve.m", "run w.sqr", "learn --verify course"] {
        let ended = folder.run(call, "");
        assert_eq!(ended.status, Some(0), "{call}: {}{}", ended.text(), ended.stderr);
    }
    assert_eq!(folder.read("stock.dat"), format!("{:20}|\0\0\0\0Y\n", "bolt"));
}

#[test]
fn only_the_host_knows_the_platform() {
    let marks = [
        "std::os::",
        "rustix",
        "signal_hook",
        "libc::",
        "(unix)",
        "(windows)",
        "target_os",
        "target_vendor",
        "target_family",
    ];
    for path in files_below(&root().join("src")) {
        let text = fs::read_to_string(&path).unwrap();
        let found = marks.iter().find(|mark| text.contains(**mark));
        assert!(found.is_none() || path.starts_with(root().join("src/host")), "{path:?} has {found:?}");
    }
}
