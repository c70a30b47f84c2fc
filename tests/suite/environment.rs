//! The variables of the environment that change what a program does.

use crate::support::Folder;

#[test]
fn the_time_zone_is_that_of_the_system() {
    let folder = Folder::new().with("t.m", " write -$piece($zhorolog,\",\",4)/60");
    let minutes = |zone: &str| folder.shell(&format!("TZ='{zone}' zstep run --scratch t.m"), "").text();
    for (zone, offsets) in [
        ("CET-1CEST", &[60, 120][..]),
        ("AEST-10AEDT,M10.1.0,M4.1.0/3", &[600, 660]),
        ("<+0545>-5:45", &[345]),
        ("XXX3", &[-180]),
        ("", &[0]),
    ] {
        let found: i32 = minutes(zone).trim().parse().unwrap();
        let date: i32 = folder.shell(&format!("TZ='{zone}' date +%z"), "").text().trim().parse().unwrap();
        assert!(offsets.contains(&found) && found == date / 100 * 60 + date % 100, "{zone}: {found}");
    }
}
