//! The results in the tables follow InterSystems' manuals. None comes from a running IRIS.

use super::*;
use crate::lang::m::functions::pattern::Pattern;
use crate::value::table::check;
use crate::value::{Chset, MAX_UTF16_LENGTH, utf16, zwrite};

/// Noon on 29 February 2024, five hours behind UTC.
const NOW: &str = "66899,43200,0,18000";

fn context() -> Context {
    Context::new(Chset::Utf16)
}

/// Splits at the commas that are outside strings and parentheses.
fn operands(text: &str) -> impl Iterator<Item = &str> {
    let (mut depth, mut quoted) = (0, false);
    text.split(move |it| {
        quoted ^= it == '"';
        depth += if quoted { 0 } else { i32::from(it == '(') - i32::from(it == ')') };
        it == ',' && depth == 0 && !quoted
    })
}

/// Evaluates nested calls of literals. A name after `$@` is called with the clock.
fn value(text: &str) -> Result<Value, Fault> {
    let Some((name, list)) = text.strip_prefix('$').and_then(|call| call.strip_suffix(')')?.split_once('('))
    else {
        let literal = || zwrite::parse_value(&utf16::from_str(text), Chset::Utf16).expect(text);
        return Ok(if text.is_empty() { Value::OMITTED } else { literal() });
    };
    let mut values = operands(list).map(value).collect::<Result<Vec<_>, _>>()?;
    let named = |name: &str| find(name.to_ascii_uppercase().as_bytes());
    let function = match (name, &values[..]) {
        ("setbit", [old, at, bit]) => return set_bit(old, at.integer()?, bit.truth()?),
        ("setlist", [old, at, new]) => return set_list(old, at.integer()?, None, new, context()),
        ("setlist", [old, at, to, new]) => {
            return set_list(old, at.integer()?, Some(to.integer()?), new, context());
        }
        _ if name.starts_with('@') => {
            values.insert(0, NOW.into());
            named(&name[1..]).and_then(clocked)
        }
        _ => named(name).or_else(|| bit_operator(name.as_bytes()[0])),
    };
    let function = function.expect(name);
    assert!(function.arity.contains(&values.len()), "{text}");
    (function.call)(&values.iter().collect::<Vec<_>>(), context())
}

fn evaluate(text: &str) -> String {
    let mut shown = Vec::new();
    match value(text) {
        Ok(value) => zwrite::iris::value(&mut shown, &value),
        Err(fault) => shown.extend(fault.in_iris().iris_name().bytes()),
    }
    utf16::to_str(&shown).into_owned()
}

#[test]
fn characters_are_utf16_units() {
    check(
        evaluate,
        r#"
        $l("é😀") => 3
        $e("aéΩb",2,3) => "éΩ"
        $e("aé",3) => ""
        $a("é😀",2) => 55357
        $c(200,-1,65536,937) => "ÈΩ"
        $f("éΩéΩ","Ω",3) => 5
        $p("aΩbΩc","Ω",2) => "b"
        $re("aéΩ") => "Ωéa"
        $tr("aéΩ","Ωa","é") => "éé"
        $j("é",3) => "  é"
        $l($j("é",3641144)) => 3641144
        $j("",3641145) => <MAXSTRING>
        $wl("é😀") => 2
        $wa("é😀",2) => 128512
        $we($wre("a😀b"),2,3) => "😀a"
        $wf("😀b",$wc(128512)) => 2
        $wiswide("Ω") => 0
        $ziswide("Ω") => 1
        $zwidth("a年",1.5) => 2.5
        $qs("^||a.b(1,""x""_$c(9))",0) => "^||a.b"
        $qs("^||a.b(1,""x""_$c(9))",2) => "x"_$c(9)
        $qs("^[""USER""]g",-1) => "USER"
        $ql("a(9223372036854775807,""b"")") => 2
        $ql("a(") => <FUNCTION>
        $zname("%a1",0) => 1
        $zname("^a.",3) => 0
        $zname("A.B",4) => 1
        "#,
    );
    let (pattern, _) = Pattern::parse(r#"1L1"Ω"2E"#.as_bytes(), Chset::Utf16).unwrap();
    assert!(pattern.matches(&utf16::from_str("éΩ😀"), context()).unwrap());
    assert!(context().check_length(&[("Ω".as_bytes(), MAX_UTF16_LENGTH)]).is_ok());
}

#[test]
fn lists_are_read() {
    check(
        evaluate,
        r#"
        $li($lb("oak","ash")) => "oak"
        $li($lb("é",200,7),-1) => 7
        $li($lb(1,,3),2) => <NULL VALUE>
        $li($lb(1),0) => <NULL VALUE>
        $li($lb(1),-2) => <RANGE>
        $li("plain") => <LIST>
        $li($lb(1,,"3",4),2,3) => $lb(,"3")
        $li($lb(1,2),0,9) => $lb(1,2)
        $li($lb(1,2),2,1) => ""
        $lg($lb(1,,3),2,"gap") => "gap"
        $lg("",1,) => ""
        $ld($lb(1,""),2) => 1
        $ld($lb(1,),2) => 0
        $ll($lb()) => 1
        $ll("") => 0
        $lf($lb(7,,"7"),7,1) => 3
        $lf($lb(,1),"") => 0
        $ls($lb(1),$lb("1")) => 1
        $ls($lb(),$lb("")) => 0
        $lv("plain") => 0
        $lfs("a::9::","::") => $lb("a","9","")
        $lfs("") => $lb("")
        $lfs("a,,b",,1) => $lb("a",,"b")
        $lfs("""a,""""b"""""",c""d,""e",,2) => $lb("a,""b""","c""d","""e")
        $lts($lb("a,b","c""",1,"d"),,2) => """a,b"",""c"""""",1,d"
        $lts($lb("a",1,),,5) => """a"",1,"
        $lts($lb(1,"b"),"") => "1b"
        $lts($lb(1,,3)) => <NULL VALUE>
        $lts($lb(1,,3),,1) => "1,,3"
        "#,
    );
}

#[test]
fn lists_are_changed() {
    check(
        evaluate,
        r#"
        $setlist($lb(1,2,3),2,"b") => $lb(1,"b",3)
        $setlist("",3,"c") => $lb(,,"c")
        $setlist($lb(1,2,3),2,-1,"") => $lb(1)
        $setlist($lb(1,2,3),2,2,$lb(8,9)) => $lb(1,8,9,3)
        $setlist($lb(1),1,1,"plain") => <LIST>
        $setlist("",9999999999,1) => <MAXSTRING>
        $lu($lb(1,2,3),2,,"c","d") => $lb(1,2,"c","d")
        "#,
    );
}

#[test]
fn lists_are_walked_and_unpacked() {
    let list = value(r#"$lb("é",,7)"#).unwrap();
    let steps = std::iter::successors(list_next(&list, 0).unwrap(), |(at, _)| list_next(&list, *at).unwrap());
    let values = vec![Some("é".into()), None, Some(Value::from(7))];
    assert_eq!(steps.map(|(_, value)| value.given()).collect::<Vec<_>>(), values);
}

#[test]
fn a_star_is_the_length_of_the_subject() {
    let end = |name: &str| {
        let end = End::of(find(name.as_bytes()).unwrap());
        format!("{:?}", end.map(|end| (end.length.name, end.arguments, end.check.is_some())))
    };
    check(
        end,
        r#"
        P => Some(("LENGTH", 2, false))
        LG => Some(("LISTLENGTH", 1, true))
        F => None
        "#,
    );
}

#[test]
fn bit_strings_list_the_rarer_bit() {
    check(
        evaluate,
        r#"
        $setbit($setbit($setbit("",4,1),20,1),9,1) => $zwc(404,3,3,8,19)/*$bit(4,9,20)*/
        $setbit("",2,1) => $zwc(406,1,1)/*$bit(2)*/
        $setbit($setbit($setbit("",2,1),3,1),4,1) => $zwc(412,1,0)/*$bit(2..4)*/
        $setbit("",0,1) => <VALUE OUT OF RANGE>
        $bitfind($setbit("",70000,1),1) => 70000
        $factor(29) => $zwc(128,4)_$c(29,0,0,0)/*$bit(1,3..5)*/
        $bitfind($factor(1,30),1,,-1) => 100
        $bit($factor(29),2) => 0
        $bit("",9) => 0
        $bit("plain",1) => <INVALID BIT STRING>
        $bitcount($factor(29)) => 32
        $bitcount($factor(29),1) => 4
        $bitfind($factor(29),0,3) => 6
        $&($factor(29),$factor(6)) => $zwc(400,4,2)/*$bit(3)*/
        $bitlogic($^($factor(5),$|($factor(1),$factor(2))),8) => $zwc(400,1,1,2)/*$bit(2,3)*/
        $~($setbit("",3,1)) => $zwc(413,1,2)/*$bit(1,2)*/
        "#,
    );
}

#[test]
fn text_is_replaced_stripped_and_searched() {
    check(
        evaluate,
        r#"
        $replace("banana","an","AN") => "bANANa"
        $replace("a-b-c","-","+",1,1) => "a+b-c"
        $replace("a-b-c","-","+",3) => "b+c"
        $replace("Été,éTÉ!","été","x",,,1) => "x,x!"
        $zstrip("  pier   9  ","<=>W") => "pier 9"
        $zstrip("(555)01-77","*P") => 5550177
        $zstrip("tel: 12-34","*E'N") => 1234
        $zstrip("xaXb-C","*E'L","x","C") => "abC"
        $zstrip("007",">","7") => "00"
        $zstrip("a","W") => <FUNCTION>
        $match("AB-123","[A-Z]{2}-\d+") => 1
        $match("xAB","[A-Z]+") => 0
        $match("ab","a|ab") => 1
        $match("Yes","(?i)yes|no") => 1
        $match("a.<x","\Qa.\E\<[:alpha:]") => 1
        $match("aa","(a)\1") => 1
        $match("a","(") => <REGULAR EXPRESSION>
        $locate("gate 14 to 207","\d+",8) => 12
        $locate("é😀9","\d") => 4
        $locate("a","a",5) => 0
        "#,
    );
    let pairs = regex::Regex::of(br"(\w)=(\d+)(!)?").unwrap();
    let groups = pairs.locate("é=8 h=24".as_bytes(), 2).unwrap().unwrap();
    assert_eq!(groups[2..], [Some(regex::Group { start: 7, end: 9, text: "24".into() }), None]);
    assert_eq!(pairs.replace(b"w=8 h=24", br"$2\$$1", usize::MAX, context()).unwrap(), "8$w 24$h".into());
}

#[test]
fn text_is_converted() {
    check(
        evaluate,
        r#"
        $zcvt("caféß","U") => "CAFÉß"
        $zcvt("Tea Ω","l") => "tea ω"
        $zcvt("ǆa","T") => "ǅA"
        $zcvt("tea FOR (two)","W") => "Tea For (Two)"
        $zcvt("go ON.  stop","S") => "Go on.  Stop"
        $zcvt("a","Q") => <FUNCTION>
        $zcvt("é","O","UTF8") => "Ã©"
        $zcvt($zcvt("é😀","O","UTF8"),"I","UTF8") => "é😀"
        $zcvt("a b/é&Ω","O","URL") => "a%20b/%E9%26%u03A9"
        $zcvt("a/b","O","URI") => "a%2Fb"
        $zcvt("%4b%u03A9%","I","URL") => "KΩ%"
        $zcvt("a<b & 'c'","O","HTML") => "a&lt;b &amp; &#39;c&#39;"
        $zcvt("'","O","XML") => "&apos;"
        $zcvt("&lt;&#233;&#x3A9;&x","I","HTML") => "<éΩ&x"
        $zcvt("'/"""_$c(1,10),"O","JS") => "\'\/\""\x01\n"
        $zcvt($c(39,1,11,92),"O","JSON") => "'\u0001\u000B\\"
        $zcvt("\u00e9\t\101","I","JSON") => "é"_$c(9)_"A"
        $zcvt("€Ω","O","CP1252") => $c(128)_"?"
        $zcvt("a","O","EBCDIC") => <UNIMPLEMENTED>
        "#,
    );
}

#[test]
fn numbers_are_laid_out() {
    check(
        evaluate,
        r#"
        $fn(1234567.891,",",2) => "1,234,567.89"
        $fn(-1234567.8,".T") => "1.234.567,8-"
        $fn(.5,"") => .5
        $fn(.5,",") => "0.5"
        $fn(0,"+") => "+0"
        $fn(-5,"P") => "(5)"
        $fn(-.001,"",2) => "0.00"
        $fn(9999,"E",2) => "1.00E+04"
        $fn(-.05,"e") => "-5.000000e-02"
        $fn(1234.99,"G",2) => "1.23E+03"
        $fn(1234.99,"G",3) => 1235
        $fn($double("-inf"),"Pd") => "(inf)"
        $fn(1,"PT") => <SYNTAX>
        $fn(1,"x") => <FUNCTION>
        $j(.5,6,2) => "  0.50"
        $j("9223372036854775807",0,1) => "9223372036854775807.0"
        $j($double("nan"),4,2) => " NAN"
        "#,
    );
}

#[test]
fn numbers_are_validated() {
    check(
        evaluate,
        r#"
        $num("(1,234.50)") => -1234.5
        $num("1.234,56",",1") => 1234.6
        $num(250,-2) => 300
        $num("7.0","I") => ""
        $num("12x") => ""
        $num(-7,,,10) => -7
        $num(-7,,"",10) => ""
        $num(1,"x") => <SYNTAX>
        $in("1,23,4.5-","") => -1234.5
        $in("1,23,4",",","bad") => "bad"
        $in("-1.234,5",".L") => -1234.5
        $in("-1","P") => <ILLEGAL VALUE>
        $in("1E2","",0) => 0
        $in("1E2","E") => 100
        $normalize("488.65x",1) => 488.7
        $normalize(-3.9,-1) => -3
        $isvalidnum("-1.5e3") => 1
        $isvalidnum("--1") => 0
        $isvalidnum(".") => 0
        $isvalidnum(3.85,1,3.9,5) => 1
        $isvalidnum(3.85,,3.9) => 0
        $isvalidnum("inf") => 0
        $isvaliddouble("-inf") => 1
        "#,
    );
}

#[test]
fn mathematics_has_all_nineteen_digits() {
    check(
        evaluate,
        r#"
        $zabs("-3x") => 3
        $zsqr(2) => 1.414213562373095049
        $zsqr(.0144) => .12
        $zsqr(0) => 0
        $zsqr(-1) => <ILLEGAL VALUE>
        $zsqr($double(4)) => $double(2)
        $zpower(16,.25) => 2
        $zpower(10,.3) => 1.995262314968879601
        $zexp(1) => 2.718281828459045235
        $zexp(0) => 1
        $zexp(400) => <MAXNUMBER>
        $zexp(-9999999999) => 0
        $zln(2) => .6931471805599453094
        $zln(1) => 0
        $zln(0) => <ILLEGAL VALUE>
        $zlog(1000) => 3
        $zsin(1) => .8414709848078965067
        $zcos(0) => 1
        $zcot(1) => .642092615934330703
        $zarccos(-1) => 3.141592653589793238
        $zarcsin(2) => <ILLEGAL VALUE>
        $zarctan(1) => .7853981633974483096
        $double("1E400") => <MAXNUMBER>
        $decimal($double(.1)) => .1000000000000000056
        $decimal($double(.1),25) => ".1000000000000000055511151"
        $decimal(1250,2) => 1300
        "#,
    );
}

#[test]
fn numbers_are_bits_and_bytes() {
    check(
        evaluate,
        r#"
        $zhex(255) => "FF"
        $zhex("10") => 16
        $zhex($zhex(-1)) => -1
        $zhex(1.5) => <FUNCTION>
        $zb(12,10,1) => 8
        $zb(12,10,6) => 6
        $zb(9223372036854775806,1,7) => 9223372036854775807
        $zb(5,0,12) => -6
        $zb("abc","_",1) => "ABC"
        $zcrc("ABC",0) => 198
        $zcrc("123456789",4) => 12739
        $zcrc("6789",5,$zcrc("12345",5)) => 36974
        $zcrc("6789",6,$zcrc("12345",6)) => 47933
        $zcrc("6789",7,$zcrc("12345",7)) => 3421780262
        $zcyc("ABC") => 64
        $zwc(25185,-1) => "ab"
        $zwa("abc",2) => 25442
        $zwa("a") => -1
        $zla($zlc(4294967295)) => 4294967295
        $zqa($zqc(9223372036854775807)) => 9223372036854775807
        $zda($zdc(.5)) => $double(.5)
        "#,
    );
}

#[test]
fn dates_are_written() {
    check(
        evaluate,
        r#"
        $zd(66899) => "02/29/2024"
        $zd(53510) => "07/04/87"
        $zd(53510,1,,4) => "07/04/1987"
        $zd(53510,"","",4) => "07/04/1987"
        $zd(66899,2) => "29 Feb 2024"
        $zd(66899,2,"-i-ii") => "29-ii-2024"
        $zd("0,100",3) => "1840-12-31"
        $zd(66899,4,,3,60000) => "29/02/24"
        $zd(66899,5) => "Feb 29, 2024"
        $zd(66899,8) => 20240229
        $zd(66899,9) => "February 29, 2024"
        $zd(66899,10) => 4
        $zd(66899,12) => "Thursday"
        $zd(66899,14) => "060"
        $zd(-1) => <VALUE OUT OF RANGE>
        $zd(-1,3,,,,,-5) => "1840-12-30"
        $zd(-1,,,,,,,,"") => ""
        $zd(-445031,18,,,,,-445031) => "1 Muharram 0001"
        $zd(-445032,19,,,,,-500000) => <VALUE OUT OF RANGE>
        $zd(67571,19) => "12 7 1447"
        $zd(67571,20) => "12 Rajab 1447"
        $zdh("12 rajab 1447",18) => 67571
        $zdh("9 6 1448",21) => 67894
        $zdh("30 2 1448",19) => <ILLEGAL VALUE>
        $zdh("29/2/2567",13) => 66899
        $zdh("2024年 2月 29日",17) => 66899
        $zd(1,99) => <FUNCTION>
        $zt(45296) => "12:34:56"
        $zt(60,4) => "12:01AM"
        $zt(1.5,1,3) => "00:00:01.500"
        $zt(86400) => <ILLEGAL VALUE>
        $zdt("66899,45296.789",3,,2) => "2024-02-29 12:34:56.78"
        $zdt("66899,0",3,7) => <UNIMPLEMENTED>
        $@zdt("66899,80000",3,7) => "2024-03-01T03:13:20Z"
        $@zdt("66899,0",3,6) => "2024-02-29T00:00-05:00"
        $@zdt("47117,0",-2) => 18000
        "#,
    );
}

#[test]
fn dates_are_read() {
    check(
        evaluate,
        r#"
        $zdh("02/29/2024") => 66899
        $zdh("7/4/87") => 53510
        $zdh("29 feb 2024",2) => 66899
        $zdh("2024-02-29",3) => 66899
        $zdh("29/02/2024",4) => 66899
        $zdh("February 29, 2024",5) => 66899
        $zdh("20240229",8) => 66899
        $zdh("29.2.2024",15) => 66899
        $zdh("2023-02-29",3) => <ILLEGAL VALUE>
        $zdh("2024-02-29") => <ILLEGAL VALUE>
        $zdh("1800-01-01",3) => <VALUE OUT OF RANGE>
        $zdh("soon",3,,,,,,,-1) => -1
        $@zdh("t+2",5) => 66901
        $@zdh("Mar 1",5) => 66900
        $@zdh("3/1/24",1,,6) => 66900
        $zth("01:02:03.5") => 3723.5
        $zth("12:01 am",3) => 60
        $zth("noon") => 43200
        $zth("24:00") => <ILLEGAL VALUE>
        $zdth("2024-03-01 00:01:40",3) => "66900,100"
        $zdth("2024-03-01",3) => "66900,0"
        $@zdth("2024-03-01T03:13:20Z",3,7) => "66899,80000"
        $@zdth(18000,-2) => "47117,0"
        "#,
    );
}

/// Every function meets every pair of awkward values, with each of them in the further places too.
#[test]
fn awkward_arguments_give_values_or_errors() {
    let awkward = r#""",0,-1,3,-2,.5,-9223372036854775808,9223372036854775807,"9E145","1E-128","é😀:","*E",$c(0,55357),$lb(1,,"é"),$factor(5),$double("nan"),$double("-1E300"),"#;
    let awkward: Vec<_> = operands(awkward).map(|text| value(text).unwrap()).collect();
    for function in ALL.iter().chain(unnamed::ALL) {
        for (first, second) in
            awkward.iter().flat_map(|first| awkward.iter().map(move |second| (first, second)))
        {
            for arguments in [[first, second, second, first], [first, first, second, second]] {
                for count in (1..=4).filter(|count| function.arity.contains(count)) {
                    let result = (function.call)(&arguments[..count], context());
                    assert!(!result.is_ok_and(|it| it.is_omitted()), "{}{arguments:?}", function.name);
                }
            }
        }
    }
}
