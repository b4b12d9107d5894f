-- A gradebook of format 1. Every later release must read it, so never edit it.
PRAGMA application_id = 1953916280;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE choices (
    id INTEGER PRIMARY KEY,
    sheet TEXT NOT NULL,
    student TEXT NOT NULL,
    file INTEGER REFERENCES files,  -- NULL: none counts
    among TEXT NOT NULL  -- the files that there were to choose from
);
INSERT INTO "choices" VALUES(1,'2','0100002',2,'[2,3]');
CREATE TABLE decisions (
    id INTEGER PRIMARY KEY,
    sheet TEXT NOT NULL,
    student TEXT NOT NULL,
    file INTEGER NOT NULL REFERENCES files,
    exercise TEXT NOT NULL,
    name TEXT NOT NULL,
    typed TEXT NOT NULL,
    reason TEXT NOT NULL,  -- of the automatic mark at the time
    points REAL,  -- NULL gives the answer back to the automatic mark
    max_points REAL NOT NULL,
    comment TEXT NOT NULL
);
INSERT INTO "decisions" VALUES(1,'2','0100001',1,'2.6','N3','3 oder 4','several-answers',0.5,2.0,'Bitte festlegen.');
CREATE TABLE events (
    id INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    author TEXT NOT NULL,
    sheet TEXT,
    student TEXT,
    text TEXT NOT NULL
);
INSERT INTO "events" VALUES(1,'2026-12-21T12:32:01+00:00','tutor','2','0100001','file 1, 2.6 N3 "3 oder 4": 0.5 of 2; Bitte festlegen.');
INSERT INTO "events" VALUES(2,'2026-12-21T12:32:01+00:00','tutor','2','0100002','file 2 counts');
CREATE TABLE figures (
    digest TEXT NOT NULL,  -- of an exercise with its figures
    sheet TEXT NOT NULL REFERENCES sheets ON DELETE CASCADE,
    PRIMARY KEY (digest, sheet)
) WITHOUT ROWID;
INSERT INTO "figures" VALUES('44f9065cba7ca92b2ad6093a','2');
INSERT INTO "figures" VALUES('5b8ef424b1f8cf0d11188e09','2');
INSERT INTO "figures" VALUES('944f7f7130ae4f86294b1b4f','2');
INSERT INTO "figures" VALUES('beb6cdd7b96cdf65071fb177','2');
INSERT INTO "figures" VALUES('dd6510e1f895b5f5886e70e8','2');
INSERT INTO "figures" VALUES('e661addd8334ccd7a72a3f89','2');
CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    identity TEXT NOT NULL UNIQUE,  -- of content, sender and a mail's time
    digest TEXT NOT NULL REFERENCES originals,
    name TEXT NOT NULL,
    kind TEXT NOT NULL,
    sent TEXT NOT NULL,
    time_source TEXT NOT NULL,
    sender TEXT NOT NULL,  -- the address and the names that came with it
    senders TEXT NOT NULL,  -- the students whom these fit
    version INTEGER NOT NULL,
    state TEXT NOT NULL CHECK (state IN ('marked', 'waiting', 'refused', 'dismissed')),
    cause TEXT NOT NULL,
    sheet TEXT,  -- this and the student are a guess while the file waits
    student TEXT,
    marking TEXT  -- the answers as typed, and their automatic marks
);
INSERT INTO "files" VALUES(1,'f86f0c4cb51e10204c1ab467','7059eb6360cb3e83f78288120c81aad7fe31d7e7df295ae3141a1c2cbcd5031b','inbox/erika.txt','text','2020-01-10T12:00:00+00:00','file','','[]',1,'marked','','2','0100001','{"fields":{"2-4_DC":"1 - 3,5543e-4","2-4_Y_min":"0,26230","2-6_K":"0,74294","2-6_mu1":"100,95","2-6_mu2":"21,5360","2-6_removed":"79,4140","2-6_R2":"12500","2-6_N3":"3 oder 4"},"conflicts":[],"elsewhere":[],"marks":[["2.4","DC","1 - 3,5543e-4","0,99964457","correct","correct","Richtig.",2.0,2.0],["2.4","Y_min","0,26230","0,2623","correct","correct","Richtig.",2.0,2.0],["2.6","K","0,74294","0,74294","correct","correct","Richtig.",2.0,2.0],["2.6","mu1","100,95","100,95","correct","correct","Richtig.",1.0,1.0],["2.6","mu2","21,5360","21,536","correct","correct","Richtig.",1.0,1.0],["2.6","removed","79,4140","79,414","correct","correct","Richtig.",1.0,1.0],["2.6","R2","12500","12500","correct","correct","Richtig.",1.0,1.0],["2.6","N3","3 oder 4","","review","several-answers","Hier steht mehr als eine Antwort; ein Mensch entscheidet.",0.0,2.0]],"basis":"d276a45d32806e0fa96c50a2","likeness":{"2.6 N3":"48d77dd1b363ed98752f317b"},"wrong_numbers":{}}');
INSERT INTO "files" VALUES(2,'eab96ea6d16e3ac64e4dce47','a0af1e0f258457784ddd9e02a8d6947835592803c28c03a9a515c67207597ba0','inbox/max-1.txt','text','2020-01-09T12:00:00+00:00','file','','[]',1,'marked','','2','0100002','{"fields":{"2-4_DC":"1 - 6,6430e-4","2-4_Y_min":"0,32195","2-6_K":"0,73074","2-6_mu1":"164,22","2-6_mu2":"41,0540","2-6_removed":"123,16","2-6_R2":"6666,7","2-6_N3":"12345"},"conflicts":[],"elsewhere":[],"marks":[["2.4","DC","1 - 6,6430e-4","0,9993357","correct","correct","Richtig.",2.0,2.0],["2.4","Y_min","0,32195","0,32195","correct","correct","Richtig.",2.0,2.0],["2.6","K","0,73074","0,73074","correct","correct","Richtig.",2.0,2.0],["2.6","mu1","164,22","164,22","correct","correct","Richtig.",1.0,1.0],["2.6","mu2","41,0540","41,054","correct","correct","Richtig.",1.0,1.0],["2.6","removed","123,16","123,16","correct","correct","Richtig.",1.0,1.0],["2.6","R2","6666,7","6666,7","correct","correct","Richtig.",1.0,1.0],["2.6","N3","12345","12345","wrong","wrong","Das stimmt nicht.",0.0,2.0]],"basis":"d276a45d32806e0fa96c50a2","likeness":{},"wrong_numbers":{"2.6 N3 0":12345.0}}');
INSERT INTO "files" VALUES(3,'4b6a4447ad4762ffd74655b8','78978142a1929ad47416d04825ad0518274cf1f2bf445d26643346560a6e1a46','inbox/max-2.txt','text','2020-01-11T12:00:00+00:00','file','','[]',1,'marked','','2','0100002','{"fields":{"2-4_DC":"1 - 6,6430e-4","2-4_Y_min":"0,32195","2-6_K":"0,73074","2-6_mu1":"164,22","2-6_mu2":"41,0540","2-6_removed":"123,16"},"conflicts":[],"elsewhere":[],"marks":[["2.4","DC","1 - 6,6430e-4","0,9993357","correct","correct","Richtig.",2.0,2.0],["2.4","Y_min","0,32195","0,32195","correct","correct","Richtig.",2.0,2.0],["2.6","K","0,73074","0,73074","correct","correct","Richtig.",2.0,2.0],["2.6","mu1","164,22","164,22","correct","correct","Richtig.",1.0,1.0],["2.6","mu2","41,0540","41,054","correct","correct","Richtig.",1.0,1.0],["2.6","removed","123,16","123,16","correct","correct","Richtig.",1.0,1.0],["2.6","R2","","","blank","blank","Keine Antwort.",0.0,1.0],["2.6","N3","","","blank","blank","Keine Antwort.",0.0,2.0]],"basis":"d276a45d32806e0fa96c50a2","likeness":{},"wrong_numbers":{}}');
INSERT INTO "files" VALUES(4,'89fdda25ecbaf8a68e7b6d1a','4c4b6a3be1314ab86138bef4314dde022e600960d8689a2c8f8631802d20dab6','inbox/photo-0100003.png','other','2020-01-10T12:00:00+00:00','file','','[]',1,'waiting','this is neither a PDF nor an answer file',NULL,'0100003',NULL);
CREATE TABLE issues (
    sheet TEXT NOT NULL REFERENCES sheets ON DELETE CASCADE,
    student TEXT NOT NULL REFERENCES students,
    code TEXT NOT NULL UNIQUE,
    max_points REAL NOT NULL,
    record TEXT NOT NULL,  -- the printed figures; they never change
    numbers TEXT NOT NULL,  -- the numeric keys, to notice copying
    PRIMARY KEY (sheet, student)
);
INSERT INTO "issues" VALUES('2','0100001','T1-4FHE-72GS-6SQV',12.0,'{"format":1,"sheet":"2","title":"\u00dcbungsblatt 2","lang":"de","exercises":[{"id":"2.4","number":"2.4","given":{"Y":0.64,"DL":200,"DL_max":1000}},{"id":"2.6","number":"2.6","given":{"N1":25000,"N2":200000,"zeta1":0.003,"zeta2":8e-05,"R_target":50000000}}]}','{"2.4 DC 0":-0.0003554292,"2.4 Y_min 0":0.2622951,"2.6 K 0":0.7429396,"2.6 mu1 0":100.9503,"2.6 mu2 0":21.53607,"2.6 removed 0":79.41427,"2.6 R2 0":12500.0,"2.6 N3 0":23317820.0}');
INSERT INTO "issues" VALUES('2','0100002','T1-GUGA-AMFJ-ZXB9',12.0,'{"format":1,"sheet":"2","title":"\u00dcbungsblatt 2","lang":"de","exercises":[{"id":"2.4","number":"2.4","given":{"Y":0.61,"DL":425,"DL_max":1400}},{"id":"2.6","number":"2.6","given":{"N1":30000,"N2":200000,"zeta1":0.004,"zeta2":0.00015,"R_target":100000000}}]}','{"2.4 DC 0":-0.000664302,"2.4 Y_min 0":0.3219497,"2.6 K 0":0.7307363,"2.6 mu1 0":164.2179,"2.6 mu2 0":41.05448,"2.6 removed 0":123.1635,"2.6 R2 0":6666.667,"2.6 N3 0":51752180.0}');
INSERT INTO "issues" VALUES('2','0100003','T1-CH3W-633B-8PJ6',12.0,'{"format":1,"sheet":"2","title":"\u00dcbungsblatt 2","lang":"de","exercises":[{"id":"2.4","number":"2.4","given":{"Y":0.46,"DL":375,"DL_max":1600}},{"id":"2.6","number":"2.6","given":{"N1":30000,"N2":400000,"zeta1":0.004,"zeta2":4e-05,"R_target":10000000}}]}','{"2.4 DC 0":-0.0003193424,"2.4 Y_min 0":0.1664255,"2.6 K 0":0.7778746,"2.6 mu1 0":154.2665,"2.6 mu2 0":20.56887,"2.6 removed 0":133.6976,"2.6 R2 0":25000.0,"2.6 N3 0":11631590.0}');
CREATE TABLE originals (digest TEXT PRIMARY KEY, data BLOB NOT NULL);
INSERT INTO "originals" VALUES('7059eb6360cb3e83f78288120c81aad7fe31d7e7df295ae3141a1c2cbcd5031b',X'322D345F4443203D2031202D20332C35353433652D340A322D345F595F6D696E203D20302C32363233300A322D365F4B203D20302C37343239340A322D365F6D7531203D203130302C39350A322D365F6D7532203D2032312C353336300A322D365F72656D6F766564203D2037392C343134300A322D365F5232203D2031323530300A322D365F4E33203D2033206F64657220340A747665785F7469636B6574203D2054312D344648452D373247532D365351560A');
INSERT INTO "originals" VALUES('a0af1e0f258457784ddd9e02a8d6947835592803c28c03a9a515c67207597ba0',X'322D345F4443203D2031202D20362C36343330652D340A322D345F595F6D696E203D20302C33323139350A322D365F4B203D20302C37333037340A322D365F6D7531203D203136342C32320A322D365F6D7532203D2034312C303534300A322D365F72656D6F766564203D203132332C31360A322D365F5232203D20363636362C370A322D365F4E33203D2031323334350A747665785F7469636B6574203D2054312D475547412D414D464A2D5A5842390A');
INSERT INTO "originals" VALUES('78978142a1929ad47416d04825ad0518274cf1f2bf445d26643346560a6e1a46',X'322D345F4443203D2031202D20362C36343330652D340A322D345F595F6D696E203D20302C33323139350A322D365F4B203D20302C37333037340A322D365F6D7531203D203136342C32320A322D365F6D7532203D2034312C303534300A322D365F72656D6F766564203D203132332C31360A322D365F5232203D200A322D365F4E33203D200A747665785F7469636B6574203D2054312D475547412D414D464A2D5A5842390A');
INSERT INTO "originals" VALUES('4c4b6a3be1314ab86138bef4314dde022e600960d8689a2c8f8631802d20dab6',X'89504E470D0A1A0A');
CREATE TABLE secret (value BLOB NOT NULL);
INSERT INTO "secret" VALUES(X'0000000000000000000000000000000000000000000000000000000000000000');
CREATE TABLE sheets (
    name TEXT PRIMARY KEY,
    plan TEXT NOT NULL,  -- titles, exercises and topics, as first issued
    lang TEXT NOT NULL,
    engine TEXT NOT NULL  -- of the last printing
);
INSERT INTO "sheets" VALUES('2','{"title":["\u00dcbungsblatt 2","Exercise sheet 2"],"subtitle":["Fehler","Faults"],"listings":[["2.4","2.4",["Ausbeute und Defektanteil","Yield and defect level"]],["2.6","2.6",["Test, Reifeprozess und Zuverl\u00e4ssigkeit","Testing, maturing and reliability"]]]}','de','typst');
CREATE TABLE students (
    id TEXT PRIMARY KEY,
    first_name TEXT NOT NULL,
    last_name TEXT NOT NULL,
    email TEXT NOT NULL
);
INSERT INTO "students" VALUES('0100001','Erika','Mustermann','erika.mustermann@example.org');
INSERT INTO "students" VALUES('0100002','Max','Mustermann','max.mustermann@example.org');
INSERT INTO "students" VALUES('0100003','Lieschen','Müller','lieschen.mueller@example.org');
CREATE INDEX files_by_issue ON files (sheet, student);
CREATE INDEX decisions_by_issue ON decisions (sheet, student);
COMMIT;
