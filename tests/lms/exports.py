"""Gradebook exports of a made-up class, in the shape that each LMS writes."""

CANVAS = (
    "\ufeffStudent,ID,SIS User ID,SIS Login ID,Section,HW 1 (501),HW 2 (502),Final Score\n"
    ",,,,,Manual Posting,,\n"
    "    Points Possible,,,,,10.00,20.00,(read only)\n"
    '"Pérez, Ana",71,00123,ana@example.edu,A,,18.50,92.5\n'
    '"Li, Bo",72,00456,bo@example.edu,A,3.00,EX,30\n'
    '"Student, Test",99,,4f1c,A,,,\n'
).encode()

MOODLE = (
    '"First name","Last name","ID number",Institution,Department,"Email address",'
    '"External tool: HW 1 (Real)","Course total (Real)","Last downloaded from this course"\n'
    "Ana,Pérez,00123,,,ana@example.edu,-,-,1790000000\n"
    "Bo,Li,00456,,,bo@example.edu,3.00,3.00,1790000000\n"
).encode()

BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,Email,"
    "HW 1 Points Grade <Numeric MaxPoints:10 Weight:5>,End-of-Line Indicator\r\n"
    "#00123,#ana,Pérez,Ana,ana@example.edu,,#\r\n"
    "#00456,#bo,Li,Bo,bo@example.edu,3,#\r\n"
).encode()

BLACKBOARD = (
    '"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"\t"Availability"\t'
    '"Total [Total Pts: up to 10 Score] |11"\t"HW 1 [Total Pts: 10 Score] |664617"\r\n'
    '"Pérez"\t"Ana"\t"ana"\t"00123"\t""\t"Yes"\t""\t""\r\n'
    '"Li"\t"Bo"\t"bo"\t"00456"\t""\t"Yes"\t"3.00"\t"3.00"\r\n'
    '"Ode_PreviewUser"\t"Cy"\t"cy_previewuser"\t""\t""\t"Yes"\t""\t""\r\n'
).encode("utf-16")
