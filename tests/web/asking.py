"""What the tests of the routes do again and again."""


def upload(client, data):
    return client.post("files", content=data).json()["id"]


def finish(client, job):
    """The server holds each question for a moment, so this does not spin."""
    while (state := client.get(f"jobs/{job}").json())["state"] == "running":
        pass
    assert state["state"] == "done", state["error"]
