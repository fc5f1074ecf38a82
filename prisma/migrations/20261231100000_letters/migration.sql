CREATE TABLE letters (
  id TEXT COLLATE "C" PRIMARY KEY,
  sealed TEXT NOT NULL,
  home_hash TEXT COLLATE "C" NOT NULL,
  print_run_id TEXT COLLATE "C",
  print_at TIMESTAMPTZ(3) NOT NULL
);
CREATE INDEX letters_home_hash_idx ON letters (home_hash);
CREATE INDEX letters_print_run_id_print_at_idx ON letters (print_run_id, print_at);
CREATE INDEX letters_print_at_idx ON letters (print_at);

CREATE TABLE letter_asks (
  id TEXT COLLATE "C" PRIMARY KEY,
  person_id TEXT COLLATE "C" NOT NULL REFERENCES people (person_id) ON DELETE CASCADE,
  letter_id TEXT COLLATE "C" NOT NULL REFERENCES letters (id) ON DELETE CASCADE,
  sealed TEXT NOT NULL,
  asked_at TIMESTAMPTZ(3) NOT NULL,
  used_letters TEXT[] NOT NULL DEFAULT '{}'
);
CREATE INDEX letter_asks_person_id_idx ON letter_asks (person_id);
CREATE INDEX letter_asks_letter_id_idx ON letter_asks (letter_id);
