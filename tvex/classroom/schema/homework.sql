-- homework.sqlite, format 1. Times are seconds since 1970, by the server's clock.

-- Each change of a field or a photo. Rows are only added, so the state at any deadline is known.
CREATE TABLE saves (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    code TEXT NOT NULL,  -- of the sheet of the student who saved
    time INTEGER NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('field', 'photo', 'hand-in')),
    name TEXT NOT NULL,  -- of the field, or the photo's digest
    text TEXT NOT NULL,  -- what was typed, or the photo's file name; empty: taken away
    page TEXT NOT NULL,  -- names the browser's page that sent it
    turn INTEGER NOT NULL  -- counts that page's requests
);
CREATE INDEX saves_by_place ON saves (code, kind, name);
-- These two find a sheet's last change at once, however many came before.
CREATE INDEX saves_in_order ON saves (code);
CREATE INDEX saves_by_time ON saves (code, time);

CREATE TABLE photos (digest TEXT PRIMARY KEY, data BLOB NOT NULL);
