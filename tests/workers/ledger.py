"""Has the database itself note every write of a result, so that a second one cannot hide."""

_TRIGGERS = {
    "sqlite": [
        "CREATE TRIGGER note AFTER UPDATE OF result ON submissions"
        " BEGIN INSERT INTO results_written VALUES (NEW.id); END"
    ],
    "postgresql": [
        "CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS"
        " 'BEGIN INSERT INTO results_written VALUES (NEW.id); RETURN NULL; END'",
        "CREATE TRIGGER note AFTER UPDATE OF result ON submissions"
        " FOR EACH ROW EXECUTE FUNCTION note()",
    ],
}


class Ledger:
    def __init__(self, database):
        self._database = database
        with database.write() as connection:
            connection.exec_driver_sql("CREATE TABLE results_written (id bigint)")
            for statement in _TRIGGERS[connection.dialect.name]:
                connection.exec_driver_sql(statement)

    def assert_stored_and_graded_once(self, acknowledged):
        assert acknowledged
        assert self._ids("submissions") == sorted(acknowledged)
        assert self._ids("results_written") == sorted(acknowledged)
        assert len(self._ids("audit_records")) == len(acknowledged)

    def _ids(self, table):
        with self._database.read() as connection:
            return sorted(connection.exec_driver_sql(f"SELECT id FROM {table}").scalars())
