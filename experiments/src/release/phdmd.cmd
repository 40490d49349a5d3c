@echo off
rem Runs phdmd. PHDMD_JAVA_OPTS adds flags for Java, and PHDMD_CLASSPATH jars with plug-ins.
setlocal
set "PHDMD_JAVA=java"
if defined JAVA_HOME set "PHDMD_JAVA=%JAVA_HOME%\bin\java"
set "PHDMD_PATH=%~dp0lib\phdmd.jar"
if defined PHDMD_CLASSPATH set "PHDMD_PATH=%PHDMD_PATH%;%PHDMD_CLASSPATH%"
"%PHDMD_JAVA%" -XX:+IgnoreUnrecognizedVMOptions --enable-native-access=ALL-UNNAMED --sun-misc-unsafe-memory-access=allow -XX:+UseSerialGC -XX:MaxRAMPercentage=60 %PHDMD_JAVA_OPTS% -cp "%PHDMD_PATH%" org.phdmd.experiments.Main %*
exit /b %ERRORLEVEL%
