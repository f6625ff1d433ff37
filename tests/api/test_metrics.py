from datetime import timedelta

from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import update

from gradebook import clock
from gradebook.settings import Settings
from gradebook.tables import submissions
from tests.support.homework import Homework
from tests.support.processes import free_port
from tests.support.service import serving


def scrape(client):
    text = client.get("/metrics").raise_for_status().text
    return {
        (sample.name, *sorted(sample.labels.values())): sample.value
        for family in text_string_to_metric_families(text)
        for sample in family.samples
    }


def test_the_backlog_shows_when_no_worker_runs(database):
    with serving(Settings(broker_url=f"redis://127.0.0.1:{free_port()}"), database) as service:
        assert scrape(service.client)["heatgrade_oldest_pending_job_age_seconds", "grade"] == 0
        homework = Homework(service.client, students=3)
        oldest = homework.submit(homework.students)[0]
        with database.write() as connection:
            row = update(submissions).where(submissions.c.id == oldest)
            connection.execute(row.values(received_at=clock.now() - timedelta(hours=1)))
        figures = scrape(service.client)
    assert 3600 <= figures["heatgrade_oldest_pending_job_age_seconds", "grade"] < 7200
    assert figures["heatgrade_jobs_pending", "grade"] == 3
    assert figures["heatgrade_jobs_parked", "grade"] == 0
    route = "/v1/problems/{problem_id}/submissions"
    assert figures["heatgrade_requests_total", route, "202", "POST"] == 3
    assert figures["heatgrade_request_seconds_count", route] == 3


def test_metrics_are_for_staff(embedded_service):
    homework = Homework(embedded_service.client, students=1)

    def status(**key):
        body = {"name": "monitor", "course_id": homework.course, **key}
        secret = embedded_service.client.post("/v1/keys", json=body).json()["secret"]
        return embedded_service.client_for(secret).get("/metrics").status_code

    assert embedded_service.client_for().get("/metrics").status_code == 401
    assert status(role="student", student=homework.students[0]) == 403
    assert status(role="assistant") == 200
