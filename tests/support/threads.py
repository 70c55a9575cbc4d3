import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection


def at_once(count, action):
    """Run `action(index)` on that many connections together. Gives each result, or the exception raised."""
    start = threading.Barrier(count)

    def run(index):
        start.wait()
        try:
            return action(index)
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))
