package org.adaptiveot.sources.points;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.adaptiveot.las.bytes.Damage;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of the XML that describes a file's content. Its name keeps its prefix. */
public record XmlNode(Element element) {
  /**
   * The root of a document. One with a DOCTYPE is refused, so that it can refer to nothing else.
   *
   * @param what the document, as a message names it
   */
  public static XmlNode parse(byte[] document, String what) throws Damage {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "100");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler()); // the usual one prints
      return new XmlNode(builder.parse(new ByteArrayInputStream(document)).getDocumentElement());
    } catch (SAXException | IOException e) {
      throw new Damage("has " + what + " that is not sound XML", "Export the file again.");
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  public String name() {
    return element.getTagName();
  }

  public String text() {
    return element.getTextContent().strip();
  }

  /** Empty if the element lacks it. */
  public String attribute(String key) {
    return element.getAttribute(key).strip();
  }

  public List<XmlNode> children() {
    return Stream.iterate(element.getFirstChild(), Objects::nonNull, Node::getNextSibling)
        .filter(Element.class::isInstance)
        .map(child -> new XmlNode((Element) child))
        .toList();
  }

  public Optional<XmlNode> child(String wanted) {
    return children().stream().filter(child -> child.name().equals(wanted)).findFirst();
  }

  /** The text of a child; empty if there is none. */
  public String textOf(String child) {
    return child(child).map(XmlNode::text).orElse("");
  }
}
