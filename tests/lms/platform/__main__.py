"""The platform as a process, with one course whose roster a running Heatgrade has synced.

    python -m tests.lms.platform --tool URL --key KEY [--students N] [--profile NAME]

It prints one line of JSON: its `url`, Heatgrade's id of the `course`, the `students`' ids, and a
`page` that opens the picker in a browser. It then serves until its standard input ends.

    POST /link?assignment=ID   deep-links that assignment of the course
    GET  /scores               {"points": {student: points}, "posts": n, "tokens": n} of that link
"""

import argparse
import json
import sys
import time

from tests.lms.platform.lms import Lms
from tests.lms.platform.profiles import PROFILES
from tests.lms.platform.visitor import Visitor
from tests.lms.platform.wire import json_reply


def main():
    parser = argparse.ArgumentParser(description="A test LMS for a running Heatgrade.")
    parser.add_argument("--tool", required=True, help="Heatgrade's address")
    parser.add_argument("--key", required=True, help="an administrator's API key")
    parser.add_argument("--students", type=int, default=3)
    parser.add_argument("--profile", choices=PROFILES, default="canvas")
    options = parser.parse_args()
    authorised = {"Authorization": f"Bearer {options.key}"}

    with Lms(PROFILES[options.profile]) as lms, Visitor(lms) as browser:
        lms.install(options.tool)
        admit = f"{options.tool}/v1/lti/platforms"
        browser.post(admit, json=lms.details(), headers=authorised).raise_for_status()
        course = lms.add_course()
        teacher = lms.add_user(course, "instructor")
        students = [lms.add_user(course).id for _ in range(options.students)]
        course_id = int(browser.launch(course, teacher).raise_for_status().url.path.split("/")[2])
        status = f"{options.tool}/v1/courses/{course_id}/lti"
        while (said := browser.get(status, headers=authorised).json())["syncing"]:
            time.sleep(0.1)
        if said["sync_error"]:
            sys.exit(said["sync_error"])

        def control(request):
            if request.path == "/link":
                picker = browser.launch(course, teacher)
                sending = browser.submit(picker, form=-1, assignment=request.query["assignment"])
                browser.submit(sending.raise_for_status(), to="/picked").raise_for_status()
                browser.launch(course, teacher, course.links[-1]).raise_for_status()
                return json_reply({"link": course.links[-1].id})
            if request.path == "/scores":
                points = course.links[-1].column.points()
                calls = {"posts": lms.calls["score"], "tokens": lms.calls["token"]}
                return json_reply({"points": points, **calls})
            return None

        lms.intercept = control
        ready = {"url": lms.url, "course": course_id, "page": lms.page_url(course, teacher)}
        print(json.dumps(ready | {"students": students}), flush=True)
        sys.stdin.read()


if __name__ == "__main__":
    main()
