"use strict";

/** Elements. Strings among their children stay text. */
const Dom = {
  byId: (id) => document.getElementById(id),

  make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children.filter(Boolean));
    return element;
  },

  svg(tag, attributes = {}, text = "") {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
    return element;
  },

  /** A small square for legends. It is all border, since printers leave out backgrounds. */
  swatch: (colour) => Dom.make("i", { style: `color: ${colour}` }),
};
