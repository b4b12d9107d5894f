from tvex.authoring import Exercise, Text, right, wrong

from ..subject.bathtub import bathtub_curve

ex = Exercise(de="Voralterung", en="Burn-in")

ex.story(
    de="Die Ausfallrate eines Rechners folgt der Badewannenkurve im Bild. Erhöhte Belastung, etwa durch Wärme, "
    "Spannung oder Übertakten, lässt ihn dieselbe Kurve schneller durchlaufen. Ausgefallene Rechner werden nicht "
    "repariert.",
    en="A computer's failure rate follows the bathtub curve in the figure. Higher stress, such as heat, voltage or "
    "overclocking, takes it along the same curve faster. Computers that fail are not repaired.",
)
ex.show(bathtub_curve)

with ex.part(
    de="Welche Aussagen über die Voralterung (Burn-in) treffen zu?", en="Which statements about burn-in are true?"
):
    ex.select(
        "purpose",
        right(
            "weak_die",
            about="weak",
            de="Schwache Exemplare sollen schon vor dem Einsatz ausfallen.",
            en="Weak units are meant to fail before they go into use.",
            why=Text(
                "So treffen die Frühausfälle den Hersteller statt den Kunden.",
                "That way the maker sees the early failures, not the customer.",
            ),
        ),
        wrong(
            "weak_heal",
            about="weak",
            de="Schwachstellen sollen schon vor dem Einsatz ausheilen.",
            en="Weak spots are meant to heal before the units go into use.",
            why=Text(
                "Kein Exemplar wird besser; die schwachen werden aussortiert.",
                "No unit gets better; the weak ones are sorted out.",
            ),
        ),
        right(
            "stress",
            about="load",
            de="Die Geräte laufen eine Zeit lang unter erhöhter Belastung.",
            en="The units run under higher stress for a while.",
            why=Text(
                "Das rafft die Frühphase auf Stunden oder Tage.", "That shortens the early phase to hours or days."
            ),
        ),
        wrong(
            "gentle",
            about="load",
            de="Die Geräte laufen eine Zeit lang unter verringerter Belastung.",
            en="The units run under lower stress for a while.",
            why=Text(
                "Schonung würde die Frühausfälle nur hinauszögern.", "Gentle use would only delay the early failures."
            ),
        ),
        right(
            "fewer_early",
            about="customer",
            de="Beim Kunden fallen anfangs weniger Geräte aus.",
            en="At the customer's, fewer units fail in the beginning.",
            why=Text(
                "Die Überlebenden haben den steilen Anfang der Kurve hinter sich.",
                "The survivors are past the steep start of the curve.",
            ),
        ),
        wrong(
            "later_wear",
            about="customer",
            de="Beim Kunden setzt der Verschleiß später ein.",
            en="At the customer's, wear-out sets in later.",
            why=Text("Die Voralterung verbraucht einen Teil der Lebensdauer.", "Burn-in uses up part of the life."),
        ),
        right(
            "needs_falling",
            about="curve",
            de="Sie nützt nur, solange die Ausfallrate mit dem Alter fällt.",
            en="It helps only while the failure rate falls with age.",
            why=Text(
                "Nur dann sind ältere Exemplare besser als neue.", "Only then are older units better than new ones."
            ),
        ),
        wrong(
            "helps_constant",
            about="curve",
            de="Sie nützt auch, wenn die Ausfallrate von Anfang an konstant ist.",
            en="It also helps if the failure rate is constant from the start.",
            why=Text(
                "Dann sind die Überlebenden nicht besser als neue Exemplare.",
                "Then the survivors are no better than new units.",
            ),
        ),
        right(
            "costs_units",
            about="output",
            de="Der Hersteller kann danach weniger Geräte ausliefern.",
            en="The maker has fewer units to ship afterwards.",
            why=Text("Was dabei ausfällt, wird ausgesondert.", "Those that fail are discarded."),
        ),
        wrong(
            "sample",
            about="output",
            de="Es genügt, eine Stichprobe der Geräte vorzualtern.",
            en="It is enough to burn in a sample of the units.",
            why=Text(
                "Unter den übrigen blieben alle schwachen Exemplare.", "All the weak units among the rest would remain."
            ),
        ),
        shown=4,
        points=1,
    )

with ex.part(
    de="Neue Rechner werden einen Monat lang übertaktet und danach normal betrieben. Bis zum Verschleiß bleiben auch "
    "ihnen noch Jahre. Wie ist ihre Ausfallrate in den nächsten Monaten, verglichen mit gleich alten Rechnern, "
    "die nie übertaktet wurden?",
    en="New computers are overclocked for a month, and then run normally. Even for them, wear-out is years away. In "
    "the next months, how does their failure rate compare with that of equally old computers that were "
    "never overclocked?",
):
    ex.choose(
        "overclocking",
        right(
            "lower_weak_gone",
            de="Sie ist kleiner, weil schwache Exemplare schon ausgefallen sind.",
            en="It is lower, because the weak units have failed already.",
            why=Text("Das Übertakten wirkt wie eine Voralterung.", "Overclocking acts as a burn-in."),
        ),
        right(
            "lower_flat",
            de="Sie ist kleiner, weil die Rechner die Frühphase schneller durchlaufen haben.",
            en="It is lower, because they have gone through the early phase faster.",
            why=Text("Das Übertakten wirkt wie eine Voralterung.", "Overclocking acts as a burn-in."),
        ),
        wrong(
            "lower_hardened",
            de="Sie ist kleiner, weil die Belastung jedes Exemplar robuster macht.",
            en="It is lower, because the stress makes each unit tougher.",
            why=Text("Die Belastung liest aus, sie härtet nicht ab.", "Stress selects; it does not toughen."),
        ),
        wrong(
            "lower_design",
            de="Sie ist kleiner, weil die Belastung Entwurfsfehler beseitigt.",
            en="It is lower, because the stress removes design faults.",
            why=Text("Am Entwurf ändert sich nichts.", "The design does not change."),
        ),
        wrong(
            "higher_age",
            de="Sie ist größer, weil die Ausfallrate mit jeder Alterung steigt.",
            en="It is higher, because any ageing raises the failure rate.",
            why=Text(
                "Am Anfang der Kurve fällt die Rate mit dem Alter.",
                "At the start of the curve, the rate falls with age.",
            ),
        ),
        wrong(
            "higher_stays",
            de="Sie ist größer, weil sie auf dem Wert unter Überlast stehen bleibt.",
            en="It is higher, because it stays at its level under stress.",
            why=Text(
                "Mit der Überlast endet auch die beschleunigte Alterung.",
                "The faster ageing ends when the stress does.",
            ),
        ),
        wrong(
            "same",
            de="Sie ist gleich, weil die Ausfallrate nicht von der Vorgeschichte abhängt.",
            en="It is the same, because a failure rate does not depend on the past.",
            why=Text("Das gilt nur bei konstanter Rate.", "That holds only for a constant rate."),
        ),
    )

with ex.part(
    de="Was bewirkt dieser Monat für die Lebensdauer, gezählt vom ersten Einschalten an?",
    en="What does that month do to the life, counted from the first start?",
):
    ex.select(
        "life",
        right(
            "mean_shorter",
            about="mean",
            de="Im Mittel über alle Rechner wird die Lebensdauer kürzer.",
            en="Averaged over all computers, the life gets shorter.",
            why=Text(
                "Jeder Rechner erreicht das Alter, in dem er ausfällt, früher.",
                "Each computer reaches the age at which it fails sooner.",
            ),
        ),
        wrong(
            "mean_longer",
            about="mean",
            de="Im Mittel über alle Rechner wird die Lebensdauer länger.",
            en="Averaged over all computers, the life gets longer.",
            why=Text(
                "Die früh ausgefallenen zählen mit, und keiner lebt länger.",
                "Those that failed early count too, and none lives longer.",
            ),
        ),
        right(
            "wear_sooner",
            about="wear",
            de="Die Überlebenden erreichen die Verschleißphase früher.",
            en="The survivors reach wear-out sooner.",
            why=Text("Sie sind um mehr als einen Monat gealtert.", "They have aged by more than a month."),
        ),
        wrong(
            "wear_same",
            about="wear",
            de="Die Überlebenden erreichen die Verschleißphase zur üblichen Zeit.",
            en="The survivors reach wear-out at the usual time.",
            why=Text(
                "Die vorweggenommene Alterung fehlt am Ende.",
                "The ageing that was brought forward is missing at the end.",
            ),
        ),
        right(
            "outlook_better",
            about="outlook",
            de="Ein Überlebender übersteht den nächsten Monat eher als ein neuer Rechner.",
            en="A survivor is likelier to last the next month than a new computer.",
            why=Text(
                "Er hat den steilen Anfang hinter sich und den Verschleiß noch nicht erreicht.",
                "It is past the steep start and has not reached wear-out.",
            ),
        ),
        wrong(
            "outlook_worse",
            about="outlook",
            de="Ein Überlebender fällt im nächsten Monat eher aus als ein neuer Rechner.",
            en="A survivor is likelier to fail in the next month than a new computer.",
            why=Text(
                "Dem neuen Rechner steht die Frühphase noch bevor.", "The new computer still has the early phase ahead."
            ),
        ),
        right(
            "more_in_month",
            about="month",
            de="Im ersten Monat fallen mehr Rechner aus als sonst.",
            en="More computers than usual fail in the first month.",
            why=Text(
                "Die Ausfälle einer längeren Zeit drängen sich in diesen Monat.",
                "The failures of a longer time crowd into this month.",
            ),
        ),
        wrong(
            "same_in_month",
            about="month",
            de="Im ersten Monat fallen so viele Rechner aus wie sonst.",
            en="As many computers as usual fail in the first month.",
            why=Text(
                "Sie durchlaufen in diesem Monat ein längeres Stück der Kurve.",
                "They cover a longer stretch of the curve in this month.",
            ),
        ),
        shown=3,
        points=1,
    )

with ex.part(
    de="Was verursacht in einem ausgereiften System typischerweise mehr Fehlfunktionen: ein Hardware-Ausfall im "
    "Einsatz oder ein verbliebener Entwurfsfehler?",
    en="In a mature system, which typically causes more malfunctions: a hardware failure in use, or a remaining "
    "design fault?",
):
    ex.choose(
        "malfunctions",
        right(
            "frequent_removed",
            de="Der Ausfall, denn häufig wirkende Entwurfsfehler sind beseitigt.",
            en="The failure, as frequent design faults are long gone.",
            why=Text(
                "Test und Reifeprozess lassen vor allem selten wirkende Fehler übrig.",
                "Testing and maturing leave mainly faults that strike rarely.",
            ),
        ),
        right(
            "not_filtered",
            de="Der Ausfall, denn sein Fehler hat noch keinen Test durchlaufen.",
            en="The failure, as no test has screened its fault.",
            why=Text(
                "Ein Entwurfsfehler mit ähnlich hoher Rate wäre längst gefunden.",
                "A design fault with a rate that high would have been found long ago.",
            ),
        ),
        wrong(
            "harmless",
            de="Der Ausfall, denn Entwurfsfehler wirken sich nur während des Tests aus.",
            en="The failure, as design faults take effect only during the test.",
            why=Text(
                "Verbliebene Entwurfsfehler wirken auch im Einsatz, nur selten.",
                "Remaining design faults strike in use too, though rarely.",
            ),
        ),
        wrong(
            "fade",
            de="Der Ausfall, denn Entwurfsfehler verschwinden durch die Voralterung.",
            en="The failure, as design faults disappear during burn-in.",
            why=Text(
                "Voralterung sondert schwache Exemplare aus und ändert den Entwurf nicht.",
                "Burn-in sorts out weak units and leaves the design as it is.",
            ),
        ),
        wrong(
            "from_start",
            de="Der Entwurfsfehler, denn Tests finden vor allem selten wirkende Fehler.",
            en="The design fault, as tests mainly find faults that strike rarely.",
            why=Text(
                "Tests finden zuerst die häufig wirkenden Fehler.", "Tests first find the faults that strike often."
            ),
        ),
        wrong(
            "grows",
            de="Der Entwurfsfehler, denn seine Rate steigt mit dem Alter des Geräts.",
            en="The design fault, as its rate rises with the age of the unit.",
            why=Text("Ein Entwurfsfehler altert nicht.", "A design fault does not age."),
        ),
        wrong(
            "alike",
            de="Beide gleich viele, denn alle Fehler haben etwa dieselbe Rate.",
            en="Both cause as many, as all faults have about the same rate.",
            why=Text(
                "Die Raten verschiedener Fehler liegen um Größenordnungen auseinander.",
                "The rates of faults lie orders of magnitude apart.",
            ),
        ),
    )
    ex.explain(
        de="Voralterung tauscht etwas Lebensdauer gegen weniger Ausfälle im Einsatz. Das lohnt sich, weil schon ein "
        "einzelner Ausfall ein ausgereiftes System meist unbrauchbar macht.",
        en="Burn-in trades some life for fewer failures in use. That pays, because a single failure usually makes a "
        "mature system useless.",
    )
