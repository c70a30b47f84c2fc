//! Errors that the machine raises while it runs commands and evaluates expressions.

super::catalogue! {
    DIVZERO 150373210 [9] "Attempt to divide by zero"
        "The divisor is zero. Test it first, and remember that text such as \"abc\" or \"\" counts as 0.";
    MAXSTRLEN 150373290 [75] "Maximum string length exceeded"
        "A string would be longer than 1,048,576 bytes. Keep the data in several nodes.";
    NEGFRACPWR 150376226 [95] "Invalid operation: fractional power of negative number"
        "A negative number has no fractional power. Use a whole exponent or a positive base.";
    NUMOFLOW 150373506 [92] "Numeric overflow"
        "A number reached 1E47, the limit. Check the calculation, or any text with an E that is read as a number.";
    TEXT 150375539 "{}"
        "{}.";
    UNIMPLOP 150373858 "Unimplemented construct encountered"
        "";
}
