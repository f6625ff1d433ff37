"""Variants as quiz questions that an LMS marks by itself."""

from lms.question_files.losses import marking_lost
from lms.question_files.moodle import moodle_xml
from lms.question_files.qti import canvas_qti

__all__ = ["canvas_qti", "marking_lost", "moodle_xml"]
