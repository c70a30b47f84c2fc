Class Club.Player Extends %Persistent
{

Property Name As %String;

Property Home As %String;

Property Loan As %String;

Property Coach As Club.Player;

ForeignKey HomeKey(Home) References Team(ByCode) [ OnDelete = cascade, OnUpdate = cascade ];

ForeignKey LoanKey(Loan) References Club.Team(ByCode) [ OnUpdate = setnull ];

ForeignKey CoachKey(Coach) References Club.Player() [ OnDelete = setnull ];

}
