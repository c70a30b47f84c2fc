//! Errors of devices, and of the functions that ask about the system.
//!
//! [`NOPRINCIO`] is not for traps. When a program reads past the end of its principal device, and
//! the device has no EXCEPTION, GT.M closes its devices and exits with status 0, without a message.
//! No trap gets [`CTRLC`] either: GT.M prints it and enters direct mode.

super::catalogue! {
    BADJPIPARAM 150372386 "{} is not a legal parameter for $ZGETJPI()"
        "$ZGETJPI does not know {}. Use ISPROCALIVE, CPUTIM, UTIME, STIME, CUTIME or CSTIME.";
    BADTRNPARAM 150375274 "{} is not a legal parameter to $ZTRNLNM"
        "$ZTRNLNM does not know the item {}. Use VALUE, FULL or LENGTH.";
    CTRAP 150372498 "Character trap $C({}) encountered"
        "The key with code {} was pressed, which the terminal's CTRAP traps. Handle it in the device's EXCEPTION.";
    CTRLC 150372507 "CTRL_C encountered"
        "Ctrl-C was pressed. USE $PRINCIPAL:NOCENABLE makes a program ignore it.";
    CURRSOCKOFR 150377426 "Current socket of index {} is out of range.  There are only {} sockets."
        "There is no socket at index {}. $ZSOCKET(device,\"NUMBER\") tells how many there are.";
    DELIMSIZNA 150376978 "Delimiter size is not appropriate"
        "A delimiter has from 1 to 64 bytes. Separate several with colons.";
    DEVICEREADONLY 150373618 [62] "Cannot write to read-only device"
        "The device was opened READONLY. USE another device before writing, or open this one without it.";
    DEVICEWRITEONLY 150382042 "Cannot read from a write-only device"
        "The device was opened WRITEONLY. USE another device before reading, or open this one without it.";
    DEVOPENFAIL 150379354 "Error opening {}"
        "The device {} could not be opened. Check its parameters.";
    DEVPARINAP 150372586 "Device parameter inappropriate to this command"
        "This device parameter belongs to another of OPEN, USE and CLOSE. Move it there.";
    DEVPARMNEG 150372658 "Deviceparameter must be a positive value"
        "This device parameter cannot be negative. Give it 0 or more.";
    DEVPARPROT 150372610 "The protection specification is invalid"
        "A protection is made of the letters R, W, X and D. Remove the others.";
    DEVPARUNK 150372642 "Deviceparameter unknown"
        "No device parameter has this name. Check its spelling.";
    GTMEISDIR 150382866 "{} : Is a directory"
        "{} is a directory. Name a file in it, or list it with $ZSEARCH.";
    INVCTLMNE 150376986 "Invalid control mnemonics"
        "A socket knows /WAIT and /LISTEN. Check the spelling.";
    INVMNEMCSPC 150379794 [35] "Unsupported mnemonicspace {}"
        "There is no mnemonic space {}. Use \"PIPE\" or \"SOCKET\", or none for a file.";
    INVPORTSPEC 150376338 "Invalid port specification"
        "The address has no valid port. Write \"host:port:TCP\" to connect and \"port:TCP\" to listen.";
    IOEOF 150373082 "Attempt to read past an end-of-file"
        "The last READ already reached the end of the file. Test $ZEOF after each READ.";
    IONOTOPEN 150373090 "Attempt to USE an I/O device which has not been opened"
        "The device is not open. OPEN it first, under exactly the same name.";
    JOBFAIL 150373114 "JOB command failure"
        "The job could not start. Check its INPUT, OUTPUT, ERROR and DEFAULT.";
    JOBPARUNK 150373154 "Job parameter unknown"
        "JOB has no such parameter. Use CMDLINE, DEFAULT, ERROR, GBLDIR, INPUT, OUTPUT or PASSCURLVN.";
    LISTENPASSBND 150377442 [76] "Controlmnemonic LISTEN can be applied to PASSIVE socket in the state BOUND only"
        "The current socket is not one that listens. Choose that one with USE device:SOCKET=handle.";
    NOSOCKETINDEV 150379162 "There is no socket in the current socket device"
        "The device has no socket. Give it one with CONNECT, LISTEN or ATTACH.";
    OPENCONN 150376394 [81] "Error opening socket connection"
        "The connection could not be made. Check the address.";
    PADCHARINVALID 150381154 "PAD deviceparameter cannot be greater than 127"
        "PAD takes the code of an ASCII character. Give it 0 to 127.";
    PARFILSPC 150373514 "Parameter: {}  file specification: {}"
        "JOB's {} names a socket that is not detached. Give it up first with USE device:DETACH=handle.";
    PROTNOTSUP 150376970 "Protocol {} not supported"
        "There is no protocol {}. End the address with :TCP or :LOCAL.";
    RDFLTOOLONG 150377474 "Length specified for fixed length read exceeds the maximum string size"
        "A READ takes at most 1,048,576 characters. Read in several parts.";
    RDFLTOOSHORT 150375298 [18] "Length specified for fixed length read less than or equal to zero"
        "The count after # is less than 1. Ask for at least one character.";
    RMWIDTHPOS 150375962 [72] "File record size or width must be greater than zero"
        "A file's WIDTH and RECORDSIZE are at least 1. For lines of any length, use STREAM and NOWRAP.";
    RMWIDTHTOOBIG 150376194 [72] "File record size or width too big"
        "A file's WIDTH and RECORDSIZE are at most 1,048,576. For longer lines, use STREAM and NOWRAP.";
    SETZDIR 418815138 "Cannot change working directory to {}"
        "{} cannot be the working directory. Name a directory that exists.";
    SOCKBIND 150383130 "Error in binding socket"
        "The socket could not listen at this address. Choose another, or use NEWVERSION for a LOCAL one.";
    SOCKETEXIST 150377434 [79] "Socket {} already exists"
        "The device already has a socket {}. Give ATTACH another handle.";
    SOCKMAX 150381146 "Attempt to exceed maximum sockets ({}) for the SOCKET device"
        "The device has the {} sockets that gtm_max_sockets allows. CLOSE or DETACH one first.";
    SOCKNOTFND 150377418 "Socket {} not found"
        "There is no socket {}. Take the handle from $KEY or $ZSOCKET.";
    SOCKWAITARG 150384682 "Second argument to WRITE /WAIT value is not valid"
        "WRITE /WAIT can wait for \"READ\", \"WRITE\" or both. Check its second argument.";
    SOCKWRITE 150376602 "Write to a socket failed"
        "The other end has gone. Close the socket.";
    TTINVFILTER 150375250 "Invalid FILTER argument"
        "FILTER takes CHARACTERS, ESCAPE, NOCHARACTERS or NOESCAPE. Check the spelling.";
    ZPARSETYPE 150373986 "Illegal TYPE argument to $ZPARSE(): {}"
        "$ZPARSE has no type {}. Use \"SYNTAX_ONLY\" or \"\".";
    ZPARSFLDBAD 150373994 "Illegal $ZPARSE() field parameter: {}"
        "$ZPARSE has no field {}. Use DIRECTORY, NAME or TYPE.";
    ZSOCKETATTR 150383386 "Attribute \"{}\" invalid for $ZSOCKET function"
        "$ZSOCKET has no keyword {}. Check its spelling.";
    ZSOCKETNOTSOCK 150383394 "$ZSOCKET function called but device is not a socket"
        "The device is not a SOCKET device. Name one that is.";
    ZSRCHSTRMCT 150374074 "Search stream identifier out of range"
        "A stream of $ZSEARCH is a number from 0 to 255. Choose one of those.";
    NOPRINCIO 150376332 "Unable to read from principal device"
        "The program went on reading after its input had ended. Test $ZEOF after each READ.";
}
