<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.phdmd</groupId>
    <artifactId>phdmd</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>solvers</artifactId>
  <description>pHDMD and its baselines.</description>

  <dependencies>
    <dependency>
      <groupId>org.phdmd</groupId>
      <artifactId>core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-fft</artifactId>
      <version>${hipparchus.version}</version>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-optim</artifactId>
      <version>${hipparchus.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <executions>
          <!-- The same tests again on the pure Java back end. -->
          <execution>
            <id>java-back-end</id>
            <goals>
              <goal>test</goal>
            </goals>
            <configuration>
              <reportNameSuffix>java</reportNameSuffix>
              <!-- These are many whole fits. PredictionTest runs their numerics on this back end. -->
              <excludes>
                <exclude>**/NoiseModelsTest.java</exclude>
                <exclude>**/*$*</exclude>
              </excludes>
              <environmentVariables>
                <PHDMD_BACKEND>java</PHDMD_BACKEND>
              </environmentVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
