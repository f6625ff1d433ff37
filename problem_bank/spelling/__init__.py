"""How people spell a unit, whether in a student's answer or in an instructor's pinned given."""
