import javax.jms.*;
import org.apache.activemq.ActiveMQConnectionFactory;

/** A partner's consumer: says that it is listening, then echoes the text of one topic message. */
public class JmsEcho {
  public static void main(String[] args) throws Exception {
    Connection connection = new ActiveMQConnectionFactory(args[1], args[2], args[0]).createConnection();
    try {
      connection.start();
      Session session = connection.createSession(false, Session.AUTO_ACKNOWLEDGE);
      MessageConsumer topic = session.createConsumer(session.createTopic(args[3]));
      MessageProducer replies = session.createProducer(session.createQueue(args[4]));
      replies.send(session.createTextMessage("Dvo\u0159\u00e1k \ud83d\udcda is listening"));

      TextMessage message = (TextMessage) topic.receive(30_000);
      String title = new com.fasterxml.jackson.databind.ObjectMapper()
          .readTree(message.getText()).get("title").asText();
      replies.send(session.createTextMessage(message.getStringProperty("RequestType") + " " + title));
    } finally {
      connection.close();
    }
  }
}
