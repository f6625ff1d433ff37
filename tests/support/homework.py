"""A class with one problem to do, set up and answered through the REST API."""

from tests.support.service import graded


class Homework:
    def __init__(self, client, students=12):
        self.client = client
        self.students = [f"s{number:03}" for number in range(students)]
        self.course = self._post("/v1/courses", {"title": "Heat transfer"})["id"]
        roster = [{"student": student, "name": student} for student in self.students]
        self._post(f"/v1/courses/{self.course}/students", roster)
        homework = {"title": "Fins", "problems": [{"template": "pin_fin"}], "attempts": 1}
        assignment = self._post(f"/v1/courses/{self.course}/assignments", homework)
        self.problem = assignment["problems"][0]["id"]
        self._answers = {student: self._key(student) for student in self.students}

    def send(self, student):
        """Submit the student's right answers, as a client that may have to retry would."""
        return self.client.post(
            f"/v1/problems/{self.problem}/submissions",
            json={"student": student, "answers": self._answers[student]},
            headers={"Idempotency-Key": f"first-try-of-{student}"},
        )

    def submit(self, students):
        return [self.send(student).raise_for_status().json()["id"] for student in students]

    def assert_full_marks(self, submission_ids):
        for submission_id in submission_ids:
            result = graded(self.client, submission_id)["result"]
            assert result["score"] == result["max_score"] > 0

    def _key(self, student):
        reply = self.client.get(f"/v1/problems/{self.problem}/variants/{student}?key=true")
        return reply.raise_for_status().json()["key_text"]

    def _post(self, path, body):
        return self.client.post(path, json=body).raise_for_status().json()
