import json
import subprocess
import sys
from pathlib import Path

from tests.api.lti.classroom import WRONG
from tests.support.waiting import eventually


def test_the_platform_runs_as_a_process_for_benchmarks(embedded_service):
    service = embedded_service
    command = [
        sys.executable,
        "-m",
        "tests.lms.platform",
        "--tool",
        service.url,
        "--key",
        service.key,
    ]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], **pipes) as process:
        ready, platform = json.loads(process.stdout.readline()), service.client_for()
        assignment = service.client.post(
            f"/v1/courses/{ready['course']}/assignments",
            json={"title": "Fins", "problems": [{"template": "pin_fin"}]},
        ).json()
        platform.post(f"{ready['url']}/link?assignment={assignment['id']}").raise_for_status()
        student = ready["students"][0]
        service.client.post(
            f"/v1/problems/{assignment['problems'][0]['id']}/submissions",
            json={"student": student, "answers": WRONG},
        ).raise_for_status()
        scores = f"{ready['url']}/scores"
        assert eventually(lambda: platform.get(scores).json()["points"]) == {student: 0}
    assert process.returncode == 0
