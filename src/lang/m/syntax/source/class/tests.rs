use proptest::prelude::*;

use super::{Keywords, Member, Setting, class_name, parse_class};

fn show_setting(file: &str, setting: &Setting) -> String {
    match setting {
        Setting::Text(text) | Setting::String(text) => text.clone(),
        Setting::Expression(code) => format!("{{{}}}", &file[code.clone()]),
    }
}

fn show_keywords(file: &str, keywords: &Keywords) -> Vec<String> {
    keywords.iter().map(|(name, setting)| format!("{name}={}", show_setting(file, setting))).collect()
}

/// All that a member has, between bars.
fn show(file: &str, member: &Member) -> String {
    let mut parts = vec![format!("{:?} {}", member.kind, member.name)];
    parts.extend(member.formals.clone().map(|formals| format!("({})", &file[formals])));
    parts.extend(member.on.clone());
    parts.extend(member.collection.map(|collection| format!("{collection:?}")));
    parts.extend(member.type_name.clone());
    parts.extend(show_keywords(file, &member.type_parameters));
    parts.extend(show_keywords(file, &member.keywords));
    parts.extend(member.value.iter().map(|value| show_setting(file, value)));
    parts.extend(member.body.clone().map(|body| file[body].trim().to_owned()));
    parts.join("|")
}

#[test]
fn the_header() {
    let file = "\u{feff}Import (P, Q)\r\nInclude %a.b\r\n/* Class No */\r\n/// One\r\n/// two\r\nClass A.B Extends (%C, D.E) [ Abstract, Not ProcedureBlock ]\r\n{\r\n}";
    let class = parse_class(file);
    assert_eq!(class.faults, []);
    assert_eq!((class_name(file), class.name.as_str()), (Some("A.B"), "A.B"));
    assert_eq!(class.supers, ["%C", "D.E"]);
    assert_eq!(class.imports, ["P", "Q"]);
    assert_eq!(class.includes, ["%a.b"]);
    assert_eq!(class.description, "One\ntwo");
    assert!(class.keywords.is_on("ABSTRACT") && !class.keywords.is_on("ProcedureBlock"));
    assert_eq!(class_name("ROUTINE a\n"), None);
}

#[test]
fn members() {
    for (text, expected) in [
        (r#"Parameter A As STRING [ Final ] = "a"";b";"#, r#"Parameter A|STRING|Final=1|a";b"#),
        ("Parameter A = -1.5;", "Parameter A|-1.5"),
        ("parameter A = {1+2};", "Parameter A|{1+2}"),
        (
            r#"Property "a b" As list Of %String(MAXLEN = "", X = 5);"#,
            "Property a b|List|%String|MAXLEN=|X=5",
        ),
        ("Property A As B [ Collection = array ];", "Property A|Array|B|Collection=array"),
        (
            "Property A [ SqlComputeCode = { set {*}={B}_\"}\" }, On = (B, C) ];",
            "Property A|SqlComputeCode={ set {*}={B}_\"}\" }|On=B,C",
        ),
        ("Relationship A As B.C [ Cardinality = many ];", "Relationship A|B.C|Cardinality=many"),
        ("Index I On (A As SQLUPPER(5), B(KEYS)) [ Unique ];", "Index I|A As SQLUPPER(5)|B(KEYS)|Unique=1"),
        (
            "Method M(a = \")\", b As %S(X=1) = {$h}) As %Status { quit 1 }",
            "Method M|(a = \")\", b As %S(X=1) = {$h})|%Status|quit 1",
        ),
        (
            "ClassMethod M()\n{\n if 1 {\n}\n w \"}\" // }\n ; {\n}",
            "ClassMethod M|()|if 1 {\n}\n w \"}\" // }\n ; {",
        ),
        ("Method M()\n{\n if 1 {\n}", "Method M|()|if 1 {"),
        ("Method M()\n{\n }\n quit\n}", "Method M|()|}\n quit"),
        ("Method M() [ Language = python ]\n{\n a = '}'\n}", "Method M|()|Language=python|a = '}'"),
        (
            "XData X [ MimeType = application/json ]\n{\n{\n\"a\":\"{\"\n}\n}",
            "XData X|MimeType=application/json|{\n\"a\":\"{\"\n}",
        ),
        ("Query Q(a) As %SQLQuery { select 1 }", "Query Q|(a)|%SQLQuery|select 1"),
        ("Storage Default\n{\n<a>;</a>\n}", "Storage Default|<a>;</a>"),
        ("Index I On A(KEYS) [ Data = A(ELEMENTS) ];", "Index I|A(KEYS)|Data=A(ELEMENTS)"),
        (
            "ForeignKey F(A) References B.C(I) [ OnDelete = cascade ];",
            "ForeignKey F|A|B.C|OnDelete=cascade|I",
        ),
        ("Trigger T [ Event = INSERT/UPDATE ] { quit }", "Trigger T|Event=INSERT/UPDATE|quit"),
    ] {
        for after in ["", "/// Last\nProperty Z;"] {
            let file = format!("Class A.B\n{{\n\n/// Text\n{text}\n\n{after}\n}}\n");
            let class = parse_class(&file);
            assert_eq!(class.faults, [], "{file}");
            assert_eq!(show(&file, &class.members[0]), expected);
            assert_eq!(class.members[0].description, "Text");
            assert_eq!(class.members.len(), 1 + usize::from(!after.is_empty()), "{file}");
        }
    }
}

#[test]
fn a_fault_spares_the_next_member() {
    for (text, cause) in [
        ("Property A", "; is expected"),
        ("Property A [ Required ;", "a comma or ]"),
        ("Parameter A = \"a;", "string is not closed"),
        ("Method M {}", "a list of arguments"),
        ("Method M(a {}", "( is not closed"),
        ("Methd M() {}", "does not start a member"),
    ] {
        let file = format!("Class A.B\n{{\n{text}\n/// Last\nMethod Z() {{ quit (1) }}\n}}");
        let class = parse_class(&file);
        assert!(
            matches!(&class.faults[..], [(_, message)] if message.contains(cause)),
            "{text}: {:?}",
            class.faults
        );
        let last = class.members.last().unwrap();
        assert_eq!((&file[last.span.clone()], last.description.as_str()), ("Z", "Last"));
    }
}

proptest! {
    #[test]
    fn any_text_has_its_faults_within_it(
        text in r#"(\nMethod M|\nProperty |\nIndex I On |\nXData X| As |\n\}|///|/\*|[\n "(){}\[\];,=éa]){0,30}"#
    ) {
        let file = format!("Class A {{{text}");
        for (span, _) in parse_class(&file).faults {
            prop_assert!(file.get(span).is_some());
        }
    }
}
