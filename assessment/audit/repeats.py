"""Answer a POST that is sent again as it was answered the first time, and save nothing more.

Django masks the CSRF token afresh on every page, so the same token with the same fields is the same form sent twice.
A call to the API says so with an `Idempotency-Key` header.
"""

import base64
import contextlib
import hashlib
import json
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from cryptography.fernet import Fernet
from django.contrib import messages
from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import CSRF_TOKEN_LENGTH
from django.utils import timezone
from django.utils.crypto import salted_hmac
from rest_framework.exceptions import APIException
from rest_framework.views import APIView

from assessment.audit.models import AuditEntry
from assessment.core.http import IDEMPOTENCY_HEADER
from assessment.core.models import Receipt
from assessment.core.templatetags.spanrate import when
from assessment.core.views import refusal

LONGEST_KEY = 255
KEPT_FOR = timedelta(hours=24)
#: How long a repeat waits for the first answer.
PATIENCE_S = 30


def _content(request: HttpRequest) -> Iterator[bytes]:
    """Fields and files, not the raw body: a multipart boundary differs each time."""
    yield request.get_full_path().encode()
    if request.content_type != "multipart/form-data":
        yield request.body
        return
    yield json.dumps(list(request.POST.lists())).encode()
    for field, files in request.FILES.lists():
        for file in files:
            yield json.dumps([field, file.name, file.size]).encode()
            yield from file.chunks()
            file.seek(0)


def _digest(request: HttpRequest) -> str:
    digest = hashlib.sha256()
    for piece in _content(request):
        digest.update(piece)
    return digest.hexdigest()


def _api_user(request: HttpRequest) -> Any:
    """Whoever the view will find, so that a revoked token is given no earlier answer."""
    try:
        return APIView().initialize_request(request).user
    except APIException:
        return request.user


class _Sending:
    """One sending of a request. Its answer may show a secret, so only a hash of the key is stored."""

    def __init__(self, user: Any, key: str, content: str) -> None:
        def derived(purpose: str, value: str) -> Any:
            return salted_hmac(f"receipt.{purpose}", f"{user.pk}:{value}", algorithm="sha256")

        self.user, self.pk = user, derived("key", key).hexdigest()
        self.content = derived("content", f"{key}:{content}").hexdigest()
        self.cipher = Fernet(base64.urlsafe_b64encode(derived("cipher", key).digest()))
        self.row = Receipt.objects.filter(pk=self.pk)

    def earlier(self) -> Receipt | None:
        """That of an earlier sending, once it is answered. With none, this is now the first."""
        Receipt.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
        while True:
            receipt, first = Receipt.objects.get_or_create(
                pk=self.pk, defaults={"content_digest": self.content}
            )
            if first:
                return None
            if receipt.secret_answer or (timezone.now() - receipt.at).total_seconds() > PATIENCE_S:
                return receipt
            time.sleep(0.1)

    def keep(self, response: HttpResponse) -> None:
        head = json.dumps([response.status_code, dict(response.items())]).encode()
        self.row.update(secret_answer=self.cipher.encrypt(head + b"\n" + response.content))

    def answer(self, request: HttpRequest, receipt: Receipt) -> HttpResponse:
        if receipt.content_digest != self.content:
            return refusal(
                request, 409, "conflict", f"This {IDEMPOTENCY_HEADER} has been used for a different request."
            )
        if not receipt.secret_answer:
            message = "This was sent already, and has had no answer. Check whether it was saved before starting again."
            return refusal(request, 409, "conflict", message)
        head, _, content = self.cipher.decrypt(bytes(receipt.secret_answer)).partition(b"\n")
        status, headers = json.loads(head)
        if status != 302:
            return HttpResponse(content, status=status, headers=headers | {"Idempotent-Replayed": "true"})
        words = f"You sent that form on {when(receipt.at)}, so it was not saved again. This is the result."
        messages.info(request, f"{words} To do it afresh, reload the form first.")
        return HttpResponseRedirect(headers["Location"])


class RepeatsMiddleware:
    """A request that was refused, or that only drew a page, is not remembered, so it can be tried again."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        # htmx posts only for previews.
        if request.method != "POST" or request.headers.get("HX-Request"):
            return self.get_response(request)
        if request.path.startswith("/api/"):
            key = request.headers.get(IDEMPOTENCY_HEADER, "")
            if len(key) > LONGEST_KEY:
                return refusal(
                    request, 400, "invalid", f"An {IDEMPOTENCY_HEADER} has at most {LONGEST_KEY} characters."
                )
            if key and (user := _api_user(request)).is_authenticated:
                return self._once(request, _Sending(user, key, _digest(request)))
        elif request.user.is_authenticated:
            content = _digest(request)
            if len(request.POST.get("csrfmiddlewaretoken", "")) == CSRF_TOKEN_LENGTH:
                key = f"{request.session.session_key}:{content}"
                return self._once(request, _Sending(request.user, key, content))
        return self.get_response(request)

    def _once(self, request: HttpRequest, sending: _Sending) -> HttpResponse:
        if receipt := sending.earlier():
            return sending.answer(request, receipt)
        last = AuditEntry.objects.values_list("sequence", flat=True).first() or 0
        response = self.get_response(request)
        # If the database fails now the receipt stays unanswered, and a repeat is told to check.
        with contextlib.suppress(DatabaseError):
            # A plain page counts as a success only if something was saved, and whatever is saved is audited.
            saved = (
                response.status_code != 200
                or request.path.startswith("/api/")
                or AuditEntry.objects.filter(sequence__gt=last, actor=sending.user).exists()
            )
            if response.status_code < 400 and saved and not response.streaming:
                sending.keep(response)
            else:
                sending.row.delete()
        return response
