"""The long names that the LTI specifications give to claims and scopes."""

VERSION = "1.3.0"

CORE = "https://purl.imsglobal.org/spec/lti/claim/"
DEEP_LINKING = "https://purl.imsglobal.org/spec/lti-dl/claim/"
GRADES_CLAIM = "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint"
ROSTER_CLAIM = "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice"

_GRADES_SCOPE = "https://purl.imsglobal.org/spec/lti-ags/scope/"
SCORE_SCOPE = _GRADES_SCOPE + "score"
RESULT_SCOPE = _GRADES_SCOPE + "result.readonly"
LINE_ITEM_SCOPE = _GRADES_SCOPE + "lineitem"
READ_LINE_ITEM_SCOPE = _GRADES_SCOPE + "lineitem.readonly"
ROSTER_SCOPE = "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly"

GRADE_SCOPES = (LINE_ITEM_SCOPE, READ_LINE_ITEM_SCOPE, RESULT_SCOPE, SCORE_SCOPE)
SCOPES = (*GRADE_SCOPES, ROSTER_SCOPE)
