//! `needles alloy`, and the flags that take a needle from an alloy.

use crate::binary::{json, run, run_in};

#[test]
fn alloy_prints_its_twins_and_its_flags_set_the_needle() {
    let typed = json("alloy --parent 0.3015nm --cell 2.889(3),4.120,4.622,96.8 --json");
    assert_eq!(typed, json("alloy --alloy NiTi --json"));
    let twin = &typed["twins"][3];
    assert_eq!(
        (&typed["variants"], &typed["habit_plane_count"], &twin["type"]),
        (&12.into(), &192.into(), &"II".into())
    );
    assert!(
        (twin["habit_planes"][0]["normal"][0].as_f64().unwrap() - 0.88888).abs() < 1e-4
            && typed["twins"][0]["fraction"].is_null()
    );
    assert!(run("alloy --alloy fe7pd3").out.contains("3, tetragonal"));
    assert!(run("alloy --alloy cu-al-ni --csv").out.starts_with("twin,type,shear,delta,fraction,"));

    let needle = json("solve --json --alloy ni-ti --twin 4");
    assert_eq!((&needle["delta"], &needle["theta"]), (&0.1402.into(), &0.271.into()));
    assert_eq!(json("solve --json --alloy ni-ti --twin 4 --theta 0.2")["theta"], 0.2);
    for (arguments, cause) in [
        ("alloy --parent 0.3015 --cell 2.889,4.120,4.622,96.8", "seems to be in nm"),
        ("alloy --cell 3.1,3.2,3.3", "go together"),
        ("solve --alloy fe7pd3 --twin 5", "there is no twin 5"),
        ("solve --stretch 1.002,1.002,0.996", "only from δ = 0.01"),
    ] {
        let refused = run(arguments);
        assert!(refused.code == Some(2) && refused.err.contains(cause), "{}", refused.err);
    }
}

#[test]
fn what_is_set_last_wins_and_a_twin_in_a_file_does_what_its_flag_does() {
    let folder = tempfile::tempdir().unwrap();
    let (stretch, cell) =
        ("--stretch 1.05,1.05,0.91", "--parent 3.015 --cell 2.889,4.120,4.622,96.8");
    let answer = |file: &str, arguments: String| {
        std::fs::write(folder.path().join("a.toml"), file).unwrap();
        let out = run_in(folder.path(), &format!("{arguments} --json --settings a.toml")).out;
        serde_json::from_str::<serde_json::Value>(&out).unwrap()
    };
    assert_eq!(answer("stretch = 1.05 1.05 0.91", format!("alloy {cell}"))["variants"], 12);
    assert_eq!(answer("", format!("alloy {stretch} {cell}"))["variants"], 12);
    let overridden = answer("", format!("alloy {cell} {stretch}"));
    assert!(overridden["variants"] == 3 && overridden["warnings"].to_string().contains("not used"));
    for (file, expected) in [("twin = 4", [0.1402, 0.271]), ("twin = 4\ndelta = 0.2", [0.2, 0.271])]
    {
        let needle = answer(file, "solve".to_owned());
        assert_eq!([&needle["delta"], &needle["theta"]], expected);
    }
}
