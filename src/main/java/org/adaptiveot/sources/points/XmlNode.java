package org.adaptiveot.sources.points;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.adaptiveot.las.bytes.Damage;
import org.xml.sax.Attributes;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of the XML that describes a file's content. Its name keeps its prefix. */
public final class XmlNode {
  private static final int DEEPEST = 100;

  private final String name;
  private final Map<String, String> attributes = new HashMap<>();
  private final List<XmlNode> children = new ArrayList<>();
  private final StringBuilder text = new StringBuilder(0);

  private XmlNode(String name) {
    this.name = name;
  }

  /**
   * The root of a document. One with a DOCTYPE is refused, so that it can refer to nothing else.
   *
   * @param what the document, as a message names it
   */
  public static XmlNode parse(byte[] document, String what) throws Damage {
    Deque<XmlNode> open = new ArrayDeque<>(List.of(new XmlNode("")));
    DefaultHandler builder =
        new DefaultHandler() {
          @Override
          public void startElement(String uri, String local, String name, Attributes attributes)
              throws SAXException {
            if (open.size() > DEEPEST) {
              throw new SAXException("Elements nest too deeply");
            }
            XmlNode node = new XmlNode(name);
            for (int i = 0; i < attributes.getLength(); i++) {
              node.attributes.put(attributes.getQName(i), attributes.getValue(i).strip());
            }
            open.getLast().children.add(node);
            open.addLast(node);
          }

          @Override
          public void characters(char[] characters, int start, int length) {
            open.getLast().text.append(characters, start, length);
          }

          @Override
          public void endElement(String uri, String local, String name) {
            open.removeLast();
          }
        };
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(new ByteArrayInputStream(document), builder);
    } catch (SAXException | IOException e) {
      throw new Damage("has " + what + " that is not sound XML", "Export the file again.");
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
    return open.getFirst().children.get(0);
  }

  public String name() {
    return name;
  }

  public String text() {
    return text.toString().strip();
  }

  /** Empty if the element lacks it. */
  public String attribute(String key) {
    return attributes.getOrDefault(key, "");
  }

  public List<XmlNode> children() {
    return children;
  }

  public Optional<XmlNode> child(String wanted) {
    return children.stream().filter(child -> child.name.equals(wanted)).findFirst();
  }

  /** The text of a child; empty if there is none. */
  public String textOf(String child) {
    return child(child).map(XmlNode::text).orElse("");
  }
}
