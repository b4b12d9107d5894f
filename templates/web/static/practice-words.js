// What the practice page's scripts say. It is not in the page, of which a course may have its own copy.

const say = (de, en) => (document.documentElement.lang === "de" ? de : en);

export const words = {
  checking: say("Ihre Antworten werden geprüft …", "Checking your answers …"),
  changed: say("Geändert und noch nicht geprüft.", "Changed, and not checked yet."),
  affected: say("Hängt von einer geänderten Antwort ab und ist noch nicht geprüft.", "Depends on a changed answer, and is not checked yet."),
  outdated: say("Sie haben etwas geändert. Lassen Sie Ihre Antworten noch einmal prüfen.", "You have changed something. Check your answers again."),
  rewritten: say("Mit demselben Wert für Deutsch umgeschrieben:", "Rewritten for English, with the same value:"),
  doubtful: say("Auf Englisch eingegeben und nicht umgeschrieben. Bitte prüfen Sie Punkte und Kommas: Auf Deutsch ist 25.000 fünfundzwanzigtausend und 1,5 anderthalb.", "Typed in German and not rewritten. Please check points and commas: in English, 25.000 is twenty-five, and 1,5 may be two numbers."),
  someDoubtful: say("Nach dem Sprachwechsel kann eine Ihrer Eingaben etwas anderes bedeuten. Beachten Sie den Hinweis an ihrem Feld.", "After the change of language, one of your answers may mean something else. See the note at its field."),
};
