"""LTI 1.3 and the file formats that people and LMSs bring. Knows no database."""
