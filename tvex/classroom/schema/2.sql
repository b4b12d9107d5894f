-- From format 1 to format 2.

-- Each look in which an issue was handed out. Another engine or template makes another.
CREATE TABLE printings (
    id INTEGER PRIMARY KEY,
    code TEXT NOT NULL REFERENCES issues (code) ON DELETE CASCADE,
    digest TEXT NOT NULL,  -- of the layout and the answer file
    layout TEXT,  -- of each page. NULL stands for what was printed under format 1
    answer_file TEXT NOT NULL,
    pdf BLOB NOT NULL,  -- the blank form, compressed and without its pieces
    UNIQUE (code, digest)
);
INSERT INTO printings SELECT NULL, code, '', NULL, '', x'' FROM issues;

-- The long streams of the blank forms. Most are fonts that a sheet's forms share.
CREATE TABLE pieces (
    sheet TEXT NOT NULL REFERENCES sheets ON DELETE CASCADE,
    digest TEXT NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (digest, sheet)
);

-- Each scanned page, as soon as it is read, so that a killed run goes on from there.
CREATE TABLE scans (
    key TEXT PRIMARY KEY,  -- a digest of the file and the page's number in it
    reading TEXT NOT NULL,
    picture BLOB NOT NULL  -- a JPEG of the page, aligned with the issued one
);

-- An exam's spare copy is printed for a stand-in, and gets its student later.
ALTER TABLE issues ADD COLUMN printed_for TEXT NOT NULL DEFAULT '';
UPDATE issues SET printed_for = student;

-- The tutorial group, and the team whose members share a sheet's givens and submission.
ALTER TABLE students ADD COLUMN tutorial TEXT NOT NULL DEFAULT '';
ALTER TABLE issues ADD COLUMN team TEXT NOT NULL DEFAULT '';
CREATE INDEX issues_in_teams ON issues (sheet, team, student) WHERE team != '';

-- A row of `files` is now what one file holds of one sheet.
ALTER TABLE files ADD COLUMN pages TEXT NOT NULL DEFAULT '[]';
-- 1: the row is counted as it was under format 1.
ALTER TABLE files ADD COLUMN format INTEGER NOT NULL DEFAULT 1;

ALTER TABLE decisions ADD COLUMN newest_file INTEGER NOT NULL DEFAULT 0;
UPDATE decisions SET newest_file = (SELECT max(id) FROM files);

-- A person's word on anything but an answer's points and the file that counts. Rows are only
-- added, and the last one on a topic and subject holds.
CREATE TABLE rulings (
    id INTEGER PRIMARY KEY,
    topic TEXT NOT NULL,
    sheet TEXT,  -- NULL: on all sheets
    student TEXT,  -- NULL: on all students
    subject TEXT NOT NULL,
    value TEXT NOT NULL
);
CREATE INDEX rulings_by_topic ON rulings (topic, sheet, student);

-- What tvex keeps for itself from run to run: one row for each topic and subject.
CREATE TABLE memos (
    id INTEGER PRIMARY KEY,
    topic TEXT NOT NULL,
    sheet TEXT,
    student TEXT,
    subject TEXT NOT NULL,
    value TEXT NOT NULL
);
CREATE INDEX memos_by_topic ON memos (topic, sheet, student, subject);
