"""What the tests of the routes do again and again."""


def upload(client, data):
    return client.post("files", content=data).json()["id"]


def finish(client, job):
    while (state := client.get(f"jobs/{job}").json())["state"] == "running":
        pass
    return state
