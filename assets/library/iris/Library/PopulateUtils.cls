/// Random values for test data. The people, places and companies are invented.
Class %Library.PopulateUtils [ Abstract ]
{

/// One of `values`, whose first character separates them.
ClassMethod ValueList(values As %String) As %String
{
    set separator = $extract(values)
    quit:separator="" ""
    quit $piece(values, separator, $random($length(values, separator) - 1) + 2)
}

/// `gender` is 1 for a man's name, 2 for a woman's, or empty for either.
ClassMethod FirstName(gender As %String = "") As %String
{
    set men = ",Anselm,Bruno,Caspar,Dario,Emeka,Florian,Goran,Hamid,Ivo,Joaquin,Kenji,Lorcan,Matteo,Nils,Osric,Pavel"
    set women = ",Adaeze,Beatrix,Carys,Dagny,Elif,Freya,Greta,Hana,Ines,Junia,Kaveri,Leonie,Marit,Noor,Odile,Priya"
    quit ..ValueList($case(gender, 1: men, "Male": men, 2: women, "Female": women, : men _ women))
}

ClassMethod LastName() As %String
{
    quit ..ValueList(",Ash,Birch,Cold,Dun,Elder,Fern,Gold,Hazel,Iron,Lark,Marsh,Nether,Oak,Rook,Stone,Thorn") _ ..ValueList(",bourne,by,combe,croft,field,gate,holt,mere,shaw,wick")
}

/// `Last,First I.`
ClassMethod Name(gender As %String = "") As %String
{
    quit ..LastName() _ "," _ ..FirstName(gender) _ " " _ ..Letter() _ "."
}

ClassMethod Company() As %String
{
    quit ..LastName() _ " " _ ..ValueList(",Freight,Optics,Foundry,Looms,Mills,Instruments,Orchards") _ " " _ ..ValueList(",Inc.,Ltd.,Group,Partners")
}

ClassMethod Title() As %String
{
    quit ..ValueList(",Junior,Senior,Chief,Assistant,Regional") _ " " _ ..ValueList(",Surveyor,Buyer,Engineer,Archivist,Planner,Dispatcher")
}

ClassMethod Product() As %String
{
    quit ..ValueList(",Folding,Brass,Pocket,Heated,Quiet,Solar") _ " " _ ..ValueList(",Ladder,Compass,Kettle,Lantern,Loom,Pump")
}

ClassMethod Mission() As %String
{
    quit ..ValueList(",Makers,Menders,Importers") _ " of the " _ ..Product() _ " for " _ ..ValueList(",farms,schools,ships,workshops") _ "."
}

ClassMethod Color() As %String
{
    quit ..ValueList(",Red,Orange,Yellow,Green,Blue,Purple,Black,White")
}

ClassMethod Street() As %String
{
    quit ..Integer(1, 9999) _ " " _ ..ValueList(",Quarry,Ferry,Orchard,Mill,Beacon,Tannery,Willow") _ " " _ ..ValueList(",Street,Road,Lane,Avenue")
}

ClassMethod City() As %String
{
    quit ..ValueList(",North,South,East,West,Port,Lake") _ " " _ ..LastName()
}

ClassMethod USState() As %String
{
    quit ..ValueList(",AK,AZ,CA,CO,FL,GA,IA,IL,KS,MA,ME,MI,MN,MT,NC,NM,NY,OH,OR,PA,TX,UT,VT,WA,WI")
}

ClassMethod USZip() As %String
{
    quit ..Digits(5)
}

/// A number of the kind that is set aside for fiction.
ClassMethod USPhone() As %String
{
    quit ..Integer(201, 989) _ "-555-01" _ ..Digits(2)
}

/// It starts with 9, as no real one does.
ClassMethod SSN() As %String
{
    quit 9 _ ..Digits(2) _ "-" _ ..Digits(2) _ "-" _ ..Digits(4)
}

/// A letter and some digits, no longer than `length`.
ClassMethod String(length As %Integer = "") As %String
{
    quit $extract(..Letter() _ ..Digits(6), 1, $select(length = "": 7, 1: length))
}

/// Letters, from `least` to `most` of them.
ClassMethod StringMin(least As %Integer = 1, most As %Integer = {least}) As %String
{
    set text = ""
    for n = 1:1:..Integer(least, most) {
        set text = text _ ..Letter()
    }
    quit text
}

ClassMethod Integer(least As %Integer = "", most As %Integer = "") As %Integer
{
    set:least="" least = $select(most < 0: most - 10000, 1: 0)
    set:most="" most = least + 10000
    quit least + $random($select(most / 2 - (least / 2) > 1E15: 1E15, 1: most - least + 1))
}

ClassMethod Float(least As %Numeric = "", most As %Numeric = "", scale As %Integer = "") As %Numeric
{
    set:least="" least = $select(most < 0: most - 10000, 1: 0)
    set:most="" most = least + 10000
    set unit = 10 ** $select(scale = "": 2, 1: scale)
    quit least + ((most - least) * ($random(1000001) / 1000000) * unit \ 1 / unit)
}

ClassMethod Currency(least As %Numeric = "", most As %Numeric = "") As %Numeric
{
    quit ..Float(least, most, 2)
}

/// By default a day of the last ninety years.
ClassMethod Date(least As %Date = "", most As %Date = "") As %Date
{
    set:most="" most = $select(least > $horolog: least + 365, 1: +$horolog)
    set:least="" least = $select(most > 32872: most - 32872, 1: 0)
    quit ..Integer(least, most)
}

ClassMethod TimeStamp(least As %TimeStamp = "", most As %TimeStamp = "") As %TimeStamp
{
    set first = $select(least = "": "", 1: $zdateh($piece(least, " "), 3))
    set last = $select(most = "": "", 1: $zdateh($piece(most, " "), 3))
    set stamp = $zdatetime(..Date(first, last) _ "," _ $random(86400), 3)
    quit $select(least ] stamp: least, (most '= "") && (stamp ] most): most, 1: stamp)
}

ClassMethod Letter() As %String [ Private ]
{
    quit $char(65 + $random(26))
}

ClassMethod Digits(count As %Integer) As %String [ Private ]
{
    quit $extract(10 ** count + $random(10 ** count), 2, *)
}

}
