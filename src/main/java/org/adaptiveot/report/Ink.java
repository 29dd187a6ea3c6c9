package org.adaptiveot.report;

/** Okabe and Ito's colours, which stay apart under every common kind of colour blindness. */
public enum Ink {
  BLUE(0x0072B2),
  VERMILION(0xD55E00),
  GREEN(0x009E73),
  ORANGE(0xE69F00),
  YELLOW(0xF0E442),
  PURPLE(0xCC79A7),
  BLACK(0x222222),
  GREY(0x999999);

  private final int rgb;

  Ink(int rgb) {
    this.rgb = rgb;
  }

  int rgb() {
    return rgb;
  }

  String css() {
    return String.format("#%06x", rgb);
  }
}
