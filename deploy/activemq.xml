<?xml version="1.0" encoding="UTF-8"?>
<!-- The broker of docker-compose.yml: one user, no web console. -->
<beans xmlns="http://www.springframework.org/schema/beans"
  xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://www.springframework.org/schema/beans http://www.springframework.org/schema/beans/spring-beans-2.0.xsd
    http://activemq.apache.org/schema/core http://activemq.apache.org/schema/core/activemq-core.xsd">

  <!-- Fills in ${…} from system properties and the environment. -->
  <bean class="org.springframework.beans.factory.config.PropertyPlaceholderConfigurer"/>

  <broker xmlns="http://activemq.apache.org/schema/core" brokerName="shelfbus" useJmx="false"
    dataDirectory="${activemq.data}">
    <persistenceAdapter>
      <kahaDB directory="${activemq.data}/kahadb"/>
    </persistenceAdapter>

    <plugins>
      <simpleAuthenticationPlugin anonymousAccessAllowed="false">
        <users>
          <authenticationUser username="shelfbus" password="${BROKER_PASSWORD}" groups="gateways"/>
        </users>
      </simpleAuthenticationPlugin>
    </plugins>

    <!--
      Neither port is published. Before opening one to partners, give each its own user, limit it to
      its own destinations with an authorizationPlugin, and switch to TLS.
    -->
    <transportConnectors>
      <transportConnector name="stomp" uri="stomp://0.0.0.0:61613?transport.hbGracePeriodMultiplier=1.5"/>
      <transportConnector name="openwire" uri="tcp://0.0.0.0:61616"/>
    </transportConnectors>
  </broker>
</beans>
