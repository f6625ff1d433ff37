"""The tool's side of LTI 1.3 Advantage: messages and service calls, with no storage."""
