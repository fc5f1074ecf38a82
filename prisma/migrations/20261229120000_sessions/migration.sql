CREATE TABLE sessions (
  id_hash TEXT COLLATE "C" PRIMARY KEY,
  realm TEXT NOT NULL,
  person_id TEXT COLLATE "C" REFERENCES people (person_id) ON DELETE CASCADE,
  credential_id TEXT COLLATE "C" REFERENCES passkeys (credential_id) ON DELETE CASCADE,
  staff_id TEXT REFERENCES staff (staff_id) ON DELETE CASCADE,
  sealed TEXT,
  ends_at TIMESTAMPTZ(3) NOT NULL,
  expires_at TIMESTAMPTZ(3) NOT NULL,
  CHECK (expires_at <= ends_at),
  CONSTRAINT sessions_holder_check CHECK (
    (realm = 'account' AND staff_id IS NULL AND person_id IS NOT NULL)
    OR (realm = 'staff' AND staff_id IS NOT NULL AND num_nonnulls(person_id, credential_id) = 0))
);

INSERT INTO sessions (id_hash, realm, person_id, credential_id, ends_at, expires_at)
SELECT id_hash, 'account', person_id, credential_id, expires_at, expires_at FROM account_sessions
WHERE person_id IS NOT NULL;

INSERT INTO sessions (id_hash, realm, staff_id, sealed, ends_at, expires_at)
SELECT id_hash, 'staff', staff_id, sealed, ends_at, expires_at FROM staff_sessions;

CREATE INDEX sessions_person_id_idx ON sessions (person_id);
CREATE INDEX sessions_credential_id_idx ON sessions (credential_id);
CREATE INDEX sessions_staff_id_idx ON sessions (staff_id);
CREATE INDEX sessions_expires_at_idx ON sessions (expires_at);

CREATE TABLE challenges (
  id TEXT COLLATE "C" PRIMARY KEY,
  purpose TEXT NOT NULL,
  sealed TEXT,
  codes JSONB NOT NULL DEFAULT '[]' CHECK (jsonb_typeof(codes) = 'array'),
  codes_sent INTEGER NOT NULL DEFAULT 0,
  wrong_tries INTEGER NOT NULL DEFAULT 0,
  last_submit TEXT,
  refused_answers INTEGER NOT NULL DEFAULT 0,
  waits_on TEXT COLLATE "C",
  expires_at TIMESTAMPTZ(3) NOT NULL
);

-- A claim's id is the hash of its session's. A request's tries are kept for its 90 days, since the console shows them.
-- A code that is in code_hash alone lasts as long as its row.
INSERT INTO challenges (id, purpose, sealed, codes, codes_sent, wrong_tries, last_submit, waits_on, expires_at)
SELECT id, purpose, sealed,
  CASE WHEN code_hash IS NULL THEN '[]' WHEN codes -> -1 ->> 'hash' = code_hash THEN codes
    ELSE jsonb_build_array(jsonb_build_object('hash', code_hash, 'until', (extract(epoch FROM expires_at) * 1000)::bigint)) END,
  coalesce((codes -> -1 ->> 'nth')::int, num_nonnulls(code_hash)), wrong_tries, last_submit, waits_on, kept_until
FROM (
  SELECT browser_hash AS id,
    CASE WHEN browser_hash IN (
      SELECT translate(encode(sha256(convert_to('claim ' || id_hash, 'UTF8')), 'base64'), '+/=', '-_') FROM account_sessions)
    THEN 'claim' ELSE 'sign-in' END AS purpose,
    sealed, code_hash, codes, wrong_tries, last_submit, waits_on, expires_at, expires_at AS kept_until
  FROM sign_ins WHERE sealed IS NOT NULL
  UNION ALL
  SELECT token_ref, 'request', NULL, code_hash, codes, wrong_tries, last_submit, NULL, expires_at, created_at + interval '2160 hours'
  FROM reidentifications WHERE wrong_tries > 0 OR (status = 'pending' AND num_nonnulls(code_hash, codes) > 0)) awaited;

INSERT INTO challenges (id, purpose, codes, expires_at)
SELECT address_hash, 'address-codes', codes, expires_at FROM sign_in_codes;

CREATE INDEX challenges_purpose_expires_at_idx ON challenges (purpose, expires_at);
CREATE INDEX challenges_waits_on_idx ON challenges (waits_on);
CREATE INDEX challenges_expires_at_idx ON challenges (expires_at);

DROP TABLE account_sessions, staff_sessions, sign_ins, sign_in_codes, staff_challenges;
ALTER TABLE reidentifications
  DROP COLUMN code_hash, DROP COLUMN codes, DROP COLUMN wrong_tries, DROP COLUMN last_submit, DROP COLUMN challenge;
