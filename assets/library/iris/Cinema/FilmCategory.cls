/// A kind of film.
Class Cinema.FilmCategory Extends %Persistent
{

Parameter DEFAULTGLOBAL = "^CinemaooFilmCategory";

Property CategoryName As %String [ Required ];

}
