/// A film. The namespace SAMPLES holds some, all invented.
Class Cinema.Film Extends %Persistent
{

Parameter DEFAULTGLOBAL = "^CinemaooFilm";

Property Title As %String [ Required ];

Property Description As %String(MAXLEN = 300);

Property Category As Cinema.FilmCategory;

/// In minutes.
Property Length As %Integer;

Property Rating As %String(VALUELIST = ",G,PG,PG-13,R");

Property PlayingNow As %Boolean;

}
