package dev.splatrpc.benchmarks;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The rates as an SVG: a panel of bars for each workload, the fastest first. */
final class Chart {
  private record Panel(Workload workload, String caption) {}

  private static final List<Panel> PANELS =
      List.of(
          new Panel(Workload.SMALL, "add(a, b), 64 in flight"),
          new Panel(Workload.ORDERS, "100 records, 16 in flight"),
          new Panel(Workload.PAGES, "100 records, 16 blocking threads"),
          new Panel(Workload.ONE, "1 record, 16 blocking threads"),
          new Panel(Workload.VARIED, "25 nested records, 16 in flight"),
          new Panel(Workload.MIXED, "43 record types, 16 in flight"));
  private static final int MARGIN = 20;
  private static final int PANEL_WIDTH = 410;
  private static final int LABEL_WIDTH = 124;
  private static final int BAR_WIDTH = 200;
  private static final int LINE = 22;

  private final Samples samples;
  private final StringBuilder body = new StringBuilder();

  private Chart(Samples samples) {
    this.samples = samples;
  }

  static String svg(Samples samples) {
    return new Chart(samples).draw();
  }

  private String draw() {
    List<Panel> panels = PANELS.stream().filter(panel -> !ranked(panel).isEmpty()).toList();
    int top = MARGIN;
    int bottom = MARGIN;
    for (int i = 0; i < panels.size(); i++) {
      if (i % 2 == 0) {
        top = bottom;
      }
      bottom = Math.max(bottom, draw(panels.get(i), MARGIN + i % 2 * PANEL_WIDTH, top) + LINE);
    }
    add(
        "<text class='caption' x='%d' y='%d'>Calls a second; longer is better. Each panel has its own scale.</text>",
        MARGIN, bottom);
    return framed(MARGIN + 2 * PANEL_WIDTH, bottom + MARGIN);
  }

  /** It paints its own ground, as a page's theme need not be the one that the browser prefers. */
  private String framed(int width, int height) {
    return String.format(
        Locale.ROOT,
        """
      <svg xmlns="http://www.w3.org/2000/svg" width="%1$d" height="%2$d" viewBox="0 0 %1$d %2$d" \
      role="img" font-family="system-ui, sans-serif" font-size="13">
      <title>Calls a second for each contender</title>
      <style>
      .ground { fill: #fff } text { fill: #1f2328 } .caption { fill: #59636e }
      .ours { fill: #2166ac } .peer { fill: #afb8c1 }
      @media (prefers-color-scheme: dark) {
        .ground { fill: #0d1117 } text { fill: #e6edf3 } .caption { fill: #9198a1 }
        .ours { fill: #58a6ff } .peer { fill: #545d68 }
      }
      </style>
      <rect class="ground" width="%1$d" height="%2$d" rx="6"/>
      %3$s</svg>
      """,
        width,
        height,
        body);
  }

  /** Returns where the panel ends. */
  private int draw(Panel panel, int left, int top) {
    add(
        "<text x='%d' y='%d'><tspan font-weight='bold'>%s</tspan><tspan class='caption' dx='8'>%s</tspan></text>",
        left, top + 13, panel.workload.label, panel.caption);
    List<Entrant> ranked = ranked(panel);
    double fastest = rate(ranked.get(0), panel).median();
    int x = left + LABEL_WIDTH;
    int y = top + LINE + 4;
    for (Entrant entrant : ranked) {
      Series rate = rate(entrant, panel);
      long width = Math.max(1, Math.round(BAR_WIDTH * rate.median() / fastest));
      add("<text x='%d' y='%d' text-anchor='end'>%s</text>", x - 8, y + 13, entrant.label);
      add(
          "<rect class='%s' x='%d' y='%d' width='%d' height='16' rx='2'/>",
          Options.id(entrant.side), x, y, width);
      add("<text x='%d' y='%d'>%s</text>", x + width + 6, y + 13, rate.rounded("%,.0f"));
      y += LINE;
    }
    return y;
  }

  /** The floor is left out: it does no RPC, and would dwarf the rest. */
  private List<Entrant> ranked(Panel panel) {
    return samples.entrants(panel.workload).stream()
        .filter(entrant -> entrant.side != Entrant.Side.FLOOR)
        .sorted(Comparator.comparingDouble(entrant -> -rate(entrant, panel).median()))
        .toList();
  }

  private Series rate(Entrant entrant, Panel panel) {
    return samples.of(entrant, panel.workload, Figure.RATE);
  }

  @FormatMethod
  private void add(String element, Object... values) {
    body.append(String.format(Locale.ROOT, element, values)).append('\n');
  }
}
