"""A mock OpenID Connect provider on loopback. It logs in whoever `claims` names, without asking."""

import base64
import hashlib
import threading
import time
from urllib.parse import unquote_plus

from flask import Flask, abort, redirect, request
from joserfc import jwt
from joserfc.jwk import RSAKey
from werkzeug.serving import make_server


class Provider:
    client_id, secret = "spanrate", "a test+secret/%41:é"

    def __init__(self):
        #: What it says that it supports, and what it takes from this client.
        self.offered, self.method = [], "client_secret_basic"
        self.published = self.signing = RSAKey.generate_key(2048, {"kid": "one"})
        self.claims, self.asked, app = {"sub": "subject-1", "email": "role@test.invalid"}, {}, Flask(__name__)
        app.get("/.well-known/openid-configuration")(self.describe)
        app.get("/authorise")(self.authorise)
        app.post("/token")(self.token)
        app.get("/keys")(self.keys)
        self.server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self.server.port}"
        threading.Thread(target=self.server.serve_forever, daemon=True).start()

    def describe(self):
        places = {"authorization_endpoint": "authorise", "token_endpoint": "token", "jwks_uri": "keys"}
        methods = {"token_endpoint_auth_methods_supported": self.offered} if self.offered else {}
        return {"issuer": self.url, "id_token_signing_alg_values_supported": ["RS256"], **methods} | {
            key: f"{self.url}/{path}" for key, path in places.items()
        }

    def keys(self):
        return {"keys": [self.published.as_dict(private=False)]}

    def authorise(self):
        self.asked = request.args.to_dict()
        return redirect(f"{self.asked['redirect_uri']}?code=a-code&state={self.asked['state']}")

    def secret_given(self):
        """As RFC 6749 2.3.1 has it."""
        if self.method == "client_secret_post":
            return None if request.authorization else request.form.get("client_secret")
        return request.authorization and unquote_plus(request.authorization.password)

    def token(self):
        proof = base64.urlsafe_b64encode(hashlib.sha256(request.form["code_verifier"].encode()).digest())
        if (self.secret_given(), proof.decode().rstrip("=")) != (
            self.secret,
            self.asked["code_challenge"],
        ):
            abort(401)
        now = int(time.time())
        claims = {
            "iss": self.url,
            "aud": self.client_id,
            "iat": now,
            "exp": now + 60,
            "nonce": self.asked["nonce"],
        }
        signed = jwt.encode({"alg": "RS256", "kid": "one"}, claims | self.claims, self.signing)
        return {"access_token": "unused", "token_type": "Bearer", "id_token": signed}

    def configure(self, settings):
        settings.OIDC_ISSUER, settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = (
            self.url,
            self.client_id,
            self.secret,
        )

    def stop(self):
        self.server.shutdown()
        self.server.server_close()
