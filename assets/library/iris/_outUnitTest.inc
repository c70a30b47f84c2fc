ROUTINE %outUnitTest [Type=INC]
#; The assertions of %UnitTest.TestCase. Each passes on its own text, for the report.
#def1arg AssertEquals(%arguments) ..AssertEqualsViaMacro(##quote(%arguments),%arguments)
#def1arg AssertNotEquals(%arguments) ..AssertNotEqualsViaMacro(##quote(%arguments),%arguments)
#def1arg AssertTrue(%arguments) ..AssertTrueViaMacro(##quote(%arguments),%arguments)
#def1arg AssertNotTrue(%arguments) ..AssertNotTrueViaMacro(##quote(%arguments),%arguments)
#def1arg AssertStatusOK(%arguments) ..AssertStatusOKViaMacro(##quote(%arguments),%arguments)
#def1arg AssertStatusNotOK(%arguments) ..AssertStatusNotOKViaMacro(##quote(%arguments),%arguments)
#def1arg AssertStatusEquals(%arguments) ..AssertStatusEqualsViaMacro(##quote(%arguments),%arguments)
#def1arg AssertFilesSame(%arguments) ..AssertFilesSameViaMacro(##quote(%arguments),%arguments)
#def1arg AssertSuccess(%arguments) ..AssertSuccessViaMacro(%arguments)
#def1arg AssertFailure(%arguments) ..AssertFailureViaMacro(%arguments)
#def1arg AssertSkipped(%arguments) ..AssertSkippedViaMacro(%arguments)
#def1arg LogMessage(%arguments) ..LogMessage(%arguments)
