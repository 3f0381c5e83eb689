package io.driftmap.app.monitor.incident;

import io.driftmap.app.monitor.text.Phrases;
import java.util.ArrayList;
import java.util.List;

/**
 * What one response did, in a few words.
 *
 * @param amount by how much; empty if that takes more words
 */
public record Clause(String subject, String verb, String amount) {
  /** Such as {@code no2 fell by 50%, pm25 by 40% and o3 rose by 9%}. */
  static String list(List<Clause> clauses) {
    List<String> texts = new ArrayList<>();
    String implied = "";
    for (Clause one : clauses) {
      boolean sized = !one.amount.isEmpty();
      texts.add(
          one.subject
              + (sized && one.verb.equals(implied) ? "" : " " + one.verb)
              + (sized ? " by " + one.amount : ""));
      implied = sized ? one.verb : "";
    }
    return Phrases.list(texts);
  }
}
